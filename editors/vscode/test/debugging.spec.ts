import * as fs from "node:fs";
import { expect } from "@playwright/test";
import { test, type Workbench } from "./workbench";

const ACCOUNT = `function make_withdraw(balance) {
    const fee = 1;
    return amount => {
        const total = amount + fee;
        balance = balance - total;
        return balance;
    };
}
const w = make_withdraw(100);
const later = w(10);
`;

async function stopInAccount(code: Workbench) {
  await code.start({ files: { "account.sjs": ACCOUNT } });
  await code.setBreakpoint(4);
  await code.page.keyboard.press("F5");
  await code.stoppedAt("const total = amount + fee;");
}

async function continuePastEnd(code: Workbench) {
  await code.button(/^Continue/).click();
  await expect(code.button("Why This Error or Result?")).toBeVisible();
  await code.button(/^Continue/).click();
}

test("F5 stops at a breakpoint, with the chain of frames", async ({ code, page }) => {
  await stopInAccount(code);
  await expect(page.locator(".debug-top-stack-frame-line")).toBeVisible();
  await expect(page.locator(".debug-variables .scope")).toHaveText([
    "E4: block",
    "E3: amount => ...",
    "E2: block",
    "E1: make_withdraw",
    "Program",
    "Global",
    "Control",
    "Stash",
  ]);
  await expect(page.locator(".debug-variables .value").first()).toHaveText("*unassigned*");
  await expect(code.text).toContainText("amount = 10");
  await expect(code.cursor).toHaveText("Ln 4, Col 9"); // Nothing is selected.

  await code.button(/^Step Into/).click();
  await code.stoppedAt("amount + fee");
  await code.button(/^Step Into/).click();
  await code.stoppedAt("amount");
  await code.button(/^Step Back/).click();
  await code.stoppedAt("amount + fee");

  await code.button("Switch to Stepping by Statement").click();
  await expect(code.button("Stepping by statement, ")).toBeVisible();
  await code.button(/^Step Into/).click();
  await code.stoppedAt("balance = balance - total;");
  await expect(page.locator(".debug-call-stack .stack-frame")).toHaveCount(2);
  await expect(page.getByText("Load More Stack Frames")).toBeHidden();
  await code.button(/^Restart \(/).click();
  await code.stoppedAt("const total = amount + fee;");
  await code.button(/^Step Into/).click();
  await code.stoppedAt("balance = balance - total;");

  await code.command("Debug Console: Focus on Debug Console View");
  await code.typeInConsole("const z = 4;");
  await expect(code.console).toContainText("lasts for one entry only");

  await continuePastEnd(code);
  await expect(code.debugToolbar).toBeHidden();
  await expect(code.console).toContainText("undefined");
  await code.stoppedAt("");
});

test("Debug stops at the start if there is no breakpoint", async ({ code }) => {
  await code.start({ files: { "ask.sjs": 'display("Hello, " + prompt("Name?"));\n' } });
  await code.button("Debug File").click();
  await code.stoppedAt('display("Hello, " + prompt("Name?"));');
  await code.button(/^Continue/).click();
  await expect(code.console).toContainText("Name?");
  await code.typeInConsole("Ada");
  await expect(code.console).toContainText("Hello, Ada");
});

test("the debugger follows the setting for the variant", async ({ code }) => {
  await code.start({
    files: { "a.sjs": "call_cc(k => k(6)) * 7;" },
    settings: { "sourcescope.variant": "explicit-control" },
  });
  await expect(code.chapter).toHaveText("Source §4 explicit-control");
  await code.button("Run File").click();
  await expect(code.console).toContainText("42");
});

test("the options of a launch.json reach the debugger", async ({ code, page }) => {
  const options = { stopOnEntry: true, stepping: "statement", stepIntoLibrary: true };
  const configurations = [
    { type: "sourcescope", request: "launch", name: "A", program: "a.sjs", ...options },
  ];
  await code.start({
    files: {
      "a.sjs": "map(x => x, null);",
      ".vscode/launch.json": JSON.stringify({ configurations }),
    },
    settings: { "sourcescope.openDiagramOnStop": false },
  });
  await expect(code.chapter).toBeVisible();
  await page.keyboard.press("F5");
  await code.stoppedAt("map(x => x, null);");
  await expect(code.button("Switch to Stepping by Component")).toBeVisible();
  await code.finishStarting();
  await code.button(/^Step Into/).click();
  await expect(page.locator(".debug-call-stack .stack-frame").first()).toContainText("map");
  await expect.poll(() => code.outlined()).toMatch(/^(return|function|const|let|if) /);
  await expect(code.tab("Environment")).toBeHidden();
  // The library's text goes with the run.
  await code.button(/^Stop \(/).click();
  await expect.poll(() => code.columns()).toEqual([["a.sjs"]]);
});

/** The diagram as the button Save SVG writes it. */
async function saved(code: Workbench) {
  await code.panel.getByRole("button", { name: "Save SVG" }).click();
  return String(await code.acceptSave("account.svg"));
}

test("the panel draws each stop, forwards and backwards, and saves it", async ({ code }) => {
  await stopInAccount(code);
  await expect(code.panel.getByRole("img")).toBeVisible();
  await expect(code.panel.locator("meta[http-equiv]")).toHaveAttribute(
    "content",
    /^default-src 'none';(?!.*unsafe)/,
  );
  await code.button(/^Step Over/).click();
  await expect.poll(() => saved(code)).toMatch(/make_withdraw.*>11</s);
  await code.button(/^Step Back/).click();
  await expect.poll(() => saved(code)).not.toMatch(/>11<|>Stash</);
  await code.panel.getByLabel("Control and stash").check();
  await expect.poll(() => saved(code)).toContain(">Stash<");

  const width = Number(/ width="(\d+)"/.exec(await saved(code))?.[1]);
  await code.panel.getByRole("button", { name: "Save PNG" }).click();
  const png = await code.acceptSave("account.png");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2 * width]);

  await continuePastEnd(code);
  await expect(code.panel.getByRole("status")).toContainText("The program has ended");
});

test("the panel follows the theme, zooms, and keeps the current frame in view", async ({
  code,
  page,
}) => {
  await stopInAccount(code);
  const diagram = code.panel.getByRole("img");
  const brightness = async () =>
    page.evaluate(
      async (png) => {
        const picture = await createImageBitmap(new Blob([new Uint8Array(png)]));
        const canvas = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
        canvas.drawImage(picture, 0, 0);
        return canvas.getImageData(picture.width / 2, 5, 1, 1).data[0];
      },
      [...(await diagram.screenshot())],
    );
  await expect.poll(brightness).toBeGreaterThan(200);
  await code.command("Preferences: Toggle between Light/Dark Themes");
  await expect.poll(brightness).toBeLessThan(50);

  const width = () => diagram.evaluate((image) => image.clientWidth);
  const fitted = await width();
  await code.panel.getByRole("button", { name: "Zoom in" }).click({ clickCount: 4 });
  await expect.poll(width).toBeGreaterThan(2 * fitted);
  const viewport = code.panel.getByRole("main");
  await viewport.evaluate((it) => it.scrollTo(0, 0));
  await code.button(/^Step Over/).click();
  await expect.poll(() => viewport.evaluate((it) => it.scrollTop)).toBeGreaterThan(0);
  await page.setViewportSize({ width: 1000, height: 450 });
  await code.panel.getByRole("button", { name: "Fit" }).click();
  const hidden = () =>
    viewport.evaluate((it) => [it.scrollWidth - it.clientWidth, it.scrollHeight - it.clientHeight]);
  await expect.poll(hidden).toEqual([0, 0]);
});

test("Run File runs the latest text, whatever else is going on", async ({ code, page }) => {
  // Nothing on the screen shows that a save has begun, but the window tells the extensions.
  let savesBegun = 0;
  page.on("websocket", (socket) =>
    socket.on("framesent", ({ payload }) => {
      savesBegun += payload.includes("$participateInSave") ? 1 : 0;
    }),
  );
  // With a panel beside the code, the debugger's toolbar would lie over the button.
  const settings = { "sourcescope.openDiagramOnStop": false };
  await code.start({ files: { "a.sjs": "display(1);\n" }, settings });
  await expect(code.chapter).toBeVisible();

  // In both, the extension hears of the click while it still takes the file to be unsaved.
  await test.step("as auto save begins", async () => {
    await code.server.withExtensionHostHeld(async () => {
      const before = savesBegun;
      await code.append("display(5 * 5);\n");
      await code.button("Run File").click();
      await expect.poll(() => savesBegun, { intervals: [20] }).toBeGreaterThan(before);
    });
    await expect(code.console).toContainText("25");
    await expect(code.debugToolbar).toBeHidden();
  });

  await test.step("as auto save ends", async () => {
    await code.server.withExtensionHostHeld(async () => {
      await code.append("display(6 * 7);\n");
      await code.button("Run File").click();
      await expect.poll(() => code.read("a.sjs")).toContain("6 * 7");
    });
    await expect(code.console).toContainText("42");
  });

  await test.step("while the debugger is paused, and with a double click", async () => {
    await code.button("Debug File").click();
    await code.stoppedAt("display(1);");
    await code.append("display(7 * 8);\n");
    await code.button("Run File").dblclick();
    await expect(code.console).toContainText("56");
    await expect(code.debugToolbar).toBeHidden();
    await expect(code.dialog).toBeHidden();
  });

  await test.step("a file that cannot be saved is not passed over in silence", async () => {
    fs.rmSync(`${code.folder}/a.sjs`);
    fs.mkdirSync(`${code.folder}/a.sjs`);
    await code.append("display(9 * 9);\n");
    await code.button("Run File").click();
    await expect(code.notifications.filter({ hasText: "The program cannot run" })).toBeVisible();
  });
});
