import { expect, type Locator } from "@playwright/test";
import { test } from "./workbench";

const GALLERY = `import { animate_rune, heart, red, rotate, show } from "rune";
import { draw_3D_connected, make_3D_point } from "curve";
import { play, sine_sound } from "sound";
show(red(heart));
animate_rune(1, 4, t => rotate(t * 6, heart));
draw_3D_connected(50)(t => make_3D_point(t, t * t, t));
play(sine_sound(440, 2));
`;

const STEPS = `import { beside, heart, sail, show } from "rune";
const both = beside(heart, sail);
show(heart);
show(sail);
display("done");
`;

/** The red, green and blue in the middle of what is on the screen. */
async function middleOf(picture: Locator) {
  return picture.page().evaluate(
    async (png) => {
      const bitmap = await createImageBitmap(new Blob([new Uint8Array(png)]));
      const pen = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
      pen.drawImage(bitmap, 0, 0);
      return [...pen.getImageData(bitmap.width / 2, bitmap.height / 2, 1, 1).data.slice(0, 3)];
    },
    [...(await picture.screenshot())],
  );
}

test("a run's pictures and sounds are shown, and going back takes them off @broad", async ({
  code,
  page,
}, info) => {
  await code.start({ files: { "gallery.sjs": GALLERY, "steps.sjs": STEPS } });
  const cards = code.panel.getByRole("figure");
  const places = code.panel.getByRole("link");

  await test.step("a rune is drawn, saved, and leads to its line", async () => {
    await code.button("Run File").click();
    await expect(places).toHaveText(["line 4", "line 5", "line 6", "line 7"]);
    await expect.poll(() => middleOf(cards.first().getByRole("img"))).toEqual([244, 67, 54]);
    await page.screenshot({ path: info.outputPath("rune.png") });
    await cards.first().getByRole("button", { name: "Save" }).click();
    expect((await code.acceptSave("gallery.png")).toString("latin1", 1, 4)).toBe("PNG");
    await places.first().click();
    await expect(code.cursor).toHaveText("Ln 4, Col 1");
  });

  await test.step("a link follows its line through edits, and its file through a rename", async () => {
    await page.keyboard.insertText("// Hearts\n\n");
    await expect(places).toHaveText(["line 6", "line 7", "line 8", "line 9"]);
    await page.keyboard.press("Control+Shift+K");
    await page.keyboard.press("End");
    await page.keyboard.insertText(" // It turns.");
    await expect(places).toHaveText(["line 6", "line 7", "line 8"]);
    await code.rename("gallery.sjs", "museum.sjs");
    await expect(code.tab("museum.sjs")).toBeVisible();
    await places.nth(1).click();
    await expect(code.cursor).toHaveText("Ln 7, Col 1");
    await expect.poll(() => code.columns()).toEqual([["museum.sjs"], ["Pictures and Sounds"]]);
  });

  await test.step("an animation plays, and a curve in space turns", async () => {
    const animation = cards.nth(1).getByRole("img");
    await expect.poll(() => middleOf(animation)).toEqual([0, 0, 0]);
    const still = await animation.screenshot();
    await expect.poll(async () => still.equals(await animation.screenshot())).toBe(false);

    const curve = cards.nth(2);
    const drawing = () => curve.locator("canvas").evaluate((canvas) => canvas.toDataURL());
    await curve.getByLabel("Turn").fill("1");
    const before = await drawing();
    await curve
      .locator("canvas")
      .dragTo(curve.locator("canvas"), { targetPosition: { x: 120, y: 99 } });
    await expect.poll(drawing).not.toBe(before);
    await page.screenshot({ path: info.outputPath("curve.png") });
  });

  await test.step("a sound has a waveform, and plays", async () => {
    const sound = cards.last().locator("audio");
    await cards.last().getByRole("img", { name: "Waveform" }).click();
    await expect.poll(() => sound.evaluate((audio) => audio.currentTime)).toBeCloseTo(1, 1);
    await sound.evaluate((audio) => audio.play());
    await expect.poll(() => sound.evaluate((audio) => audio.ended && audio.duration)).toBe(2);
    await page.screenshot({ path: info.outputPath("sound.png") });
  });

  await test.step("the debugger shows what has been drawn up to its stop", async () => {
    await code.open("steps.sjs");
    await code.setBreakpoint(5);
    await page.keyboard.press("F5");
    await code.stoppedAt('display("done");');
    await expect(code.panel.getByRole("img", { name: "environment diagram" })).toBeVisible();
    await code.tab("Pictures and Sounds").click();
    await expect(places).toHaveText(["line 3", "line 4"]);
  });

  await test.step("a variable can be viewed", async () => {
    const row = page.locator(".debug-variables .monaco-list-row", { hasText: "both" });
    // VS Code opens the first scope only if its view was showing when the program stopped.
    const scope = page.locator(".debug-variables .monaco-list-row", { hasText: "Program" });
    await expect(async () => {
      if ((await scope.getAttribute("aria-expanded")) === "false") await scope.click();
      await row.hover({ timeout: 5000 });
    }).toPass();
    await row.getByRole("button", { name: "View as Picture or Sound" }).click();
    await expect(cards.last()).toContainText("both: Rune");
    await page.screenshot({ path: info.outputPath("debugging.png") });
    await cards.last().getByRole("button", { name: "Close" }).click();
    await expect(cards).toHaveCount(2);
  });

  await test.step("so can a part of a watch expression", async () => {
    const watch = page.locator(".debug-watch");
    await watch.dblclick();
    await watch.getByRole("textbox").fill("pair(sail, 1)");
    await page.keyboard.press("Enter");
    const row = watch.locator(".monaco-list-row", { hasText: "head" });
    await watch.getByText("pair(sail, 1)").click();
    await row.hover();
    await row.getByRole("button", { name: "View as Picture or Sound" }).click();
    await expect(cards.last()).toContainText("head: Rune");
    await page.screenshot({ path: info.outputPath("watch.png") });
    await cards.last().getByRole("button", { name: "Close" }).click();
    await expect(cards).toHaveCount(2);
  });

  await test.step("going back takes a picture off, and going on brings it once", async () => {
    await code.button("Switch to Stepping by Statement").click();
    await code.button(/^Step Back/).click();
    await expect(places).toHaveText(["line 3"]);
    await code.button(/^Step Over/).click();
    await expect(places).toHaveText(["line 3", "line 4"]);
  });

  await test.step("what is drawn after an edit leads to the edited file", async () => {
    await code.button(/^Step Back/).click();
    await expect(places).toHaveText(["line 3"]);
    await code.text.click();
    await page.keyboard.press("Control+Home");
    await page.keyboard.insertText("\n");
    await expect(code.notifications).toHaveText([/file has changed/]);
    await code.button(/^Step Over/).click();
    await expect(places).toHaveText(["line 4", "line 5"]);
  });
});

test("data is drawn by draw_data and through the eye, and is saved", async ({
  code,
  page,
}, info) => {
  const program = `const ring = list(1, 2, 3);
set_tail(tail(tail(ring)), ring);
draw_data(ring);
draw_data([ring, [4, 5], math_abs]);
display("done");
`;
  await code.start({
    files: { "data.sjs": program },
    settings: { "sourcescope.openDiagramOnStop": false },
  });
  const cards = code.panel.getByRole("figure");
  await code.setBreakpoint(4);
  await code.setBreakpoint(5);
  await code.button("Debug File").click();
  await code.stoppedAt("draw_data([ring, [4, 5], math_abs]);");
  await code.button(/^Continue/).click();
  await expect(code.panel.getByRole("link")).toHaveText(["line 3", "line 4"]);
  await expect
    .poll(() =>
      cards
        .last()
        .getByRole("img")
        .evaluate((image) => image.clientWidth),
    )
    .toBeGreaterThan(200);
  await page.screenshot({ path: info.outputPath("drawings.png") });

  await code.button(/^Reverse/).click();
  await expect(cards).toHaveCount(1);
  await cards.getByRole("button", { name: "Save SVG" }).click();
  expect(String(await code.acceptSave("data.svg"))).toMatch(/>1<.*>2<.*>3</s);
  await cards.getByRole("button", { name: "Save PNG" }).click();
  expect((await code.acceptSave("data.png")).toString("latin1", 1, 4)).toBe("PNG");

  const row = page.getByRole("treeitem", { name: /^ring, value/ });
  await row.hover();
  await row.getByRole("button", { name: /^View/ }).click();
  await expect(cards.last()).toContainText("ring: Box-and-pointer diagram");
});

test("a video filter can be stopped in, and its video plays", async ({ code, page }, info) => {
  const program = `import { copy_image, install_filter, start } from "pix_n_flix";
function copy(src, dest) {
    copy_image(src, dest);
}
install_filter(copy);
start();
`;
  await code.start({ files: { "video.sjs": program } });
  const cards = code.panel.getByRole("figure");
  await code.setBreakpoint(3);
  await code.button("Debug File").click();
  await code.stoppedAt("copy_image(src, dest);");
  const row = page.getByRole("treeitem", { name: /^src, value/ });
  await expect(row).toBeVisible();
  await page.screenshot({ path: info.outputPath("filter.png") });
  await row.hover();
  await row.getByRole("button", { name: /^View/ }).click();
  await expect(cards.last()).toContainText("src");

  await code.command("Remove All Breakpoints");
  await code.button(/^Continue/).click();
  const video = cards.filter({ has: code.panel.getByRole("link") }).getByRole("img");
  const still = await video.screenshot();
  await expect.poll(async () => still.equals(await video.screenshot())).toBe(false);
  await page.screenshot({ path: info.outputPath("video.png") });
});
