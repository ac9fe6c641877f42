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

const stoppedAt = (code: Workbench, text: string) => expect.poll(() => code.outlined()).toBe(text);

async function stopInAccount(code: Workbench) {
  await code.start({ files: { "account.sjs": ACCOUNT } });
  await code.setBreakpoint(4);
  await code.page.keyboard.press("F5");
  await stoppedAt(code, "const total = amount + fee;");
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
  await stoppedAt(code, "amount + fee");
  await code.button(/^Step Into/).click();
  await stoppedAt(code, "amount");
  await code.button(/^Step Back/).click();
  await stoppedAt(code, "amount + fee");

  await code.button("Switch to Stepping by Statement").click();
  await expect(code.button("Stepping by statement, ")).toBeVisible();
  await code.button(/^Step Into/).click();
  await stoppedAt(code, "balance = balance - total;");
  await code.button(/^Restart \(/).click();
  await stoppedAt(code, "const total = amount + fee;");
  await code.button(/^Step Into/).click();
  await stoppedAt(code, "balance = balance - total;");

  await code.button(/^Continue/).click();
  await expect(code.console).toContainText("undefined");
  await stoppedAt(code, "");
});

test("Debug stops at the start if there is no breakpoint", async ({ code, page }) => {
  await code.start({ files: { "ask.sjs": 'display("Hello, " + prompt("Name?"));\n' } });
  await code.button("Debug File").click();
  await stoppedAt(code, 'display("Hello, " + prompt("Name?"));');
  await code.button(/^Continue/).click();
  await expect(code.console).toContainText("Name?");
  await page.locator(".repl-input-wrapper .monaco-editor").click();
  await page.keyboard.insertText("Ada");
  await page.keyboard.press("Enter");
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
  await stoppedAt(code, "map(x => x, null);");
  await expect(code.button("Switch to Stepping by Component")).toBeVisible();
  await code.finishStarting();
  await code.button(/^Step Into/).click();
  await expect(page.locator(".debug-call-stack .stack-frame").first()).toContainText("map");
  await expect.poll(() => code.outlined()).toMatch(/^(return|function|const|let|if) /);
  await expect(page.getByRole("tab", { name: "Environment" })).toBeHidden();
});

/** The diagram as the Save button writes it. */
async function saved(code: Workbench) {
  await code.panel.getByRole("button", { name: "Save" }).click();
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

  await code.button(/^Continue/).click();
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
