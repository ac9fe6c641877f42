import { expect } from "@playwright/test";
import { test } from "./workbench";

const SEARCH = `function middle(low, high) {
    return (low + high) / 2;
}
function search(a, x, low, high) {
    const m = middle(low, high);
    display(m);
    return a[m] === x ? m
         : a[m] < x ? search(a, x, m + 1, high)
         : search(a, x, low, m - 1);
}
search([2, 3, 5, 7, 11], 11, 0, 4);
`;

test("an error leads to its cause, a displayed line and a call to theirs", async ({
  code,
  page,
}, info) => {
  const settings = { "sourcescope.openDiagramOnStop": false };
  await code.start({ files: { "search.sjs": SEARCH }, settings });
  const step = (text: RegExp) => page.locator(".panel").getByRole("treeitem", { name: text });
  const topCall = page.locator(".debug-call-stack .stack-frame").first();
  const marks = () =>
    code.text.evaluate((text) =>
      [...text.querySelectorAll("span")]
        .map((span) => getComputedStyle(span, "::after").content)
        .filter((content) => /^"[①-⑳]"$/.test(content)),
    );

  await test.step("one click at the error lists the steps, and one more visits one", async () => {
    await expect(code.chapter).toBeVisible();
    await page.keyboard.press("F5");
    await code.button("Why This Error or Result?").click();
    await expect(step(/3.5 was computed from 7 and 2/)).toBeVisible();
    await expect.poll(marks).toHaveLength(3);
    await step(/3.5 was computed from 7 and 2/).click();
    await expect(topCall).toContainText("middle(3, 4)");
    await page.screenshot({ path: info.outputPath("origin.png") });
  });

  await test.step("a variable and a name have it on their menus", async () => {
    await page.locator(".debug-variables .name", { hasText: "low" }).click({ button: "right" });
    await code.menu("Where Did This Value Come From?");
    await expect(step(/3 was computed from 2 and 1/)).toBeVisible();
    await code.text.getByText("high").first().click({ button: "right" });
    await code.menu("Where Did This Value Come From?");
    await expect(step(/4 is written in the program/)).toBeVisible();
    await code.text.getByText("x", { exact: true }).first().click({ button: "right" });
    await code.menu("Where Did This Value Come From?");
    await expect(step(/11 is written in the program/)).toBeVisible();
  });

  await test.step("so have a watch and a part of one", async () => {
    const watch = page.locator(".debug-watch");
    await watch.dblclick();
    await watch.getByRole("textbox").fill("high - 0 === 4 ? low : high");
    await page.keyboard.press("Enter");
    await watch.getByText("high - 0 === 4").click({ button: "right" });
    await code.menu("Where Did This Value Come From?");
    await expect(step(/3 was computed from 2 and 1/)).toBeVisible();

    await page.locator(".debug-call-stack .stack-frame", { hasText: "11, 3, 4)" }).click();
    await watch.dblclick();
    await watch.getByRole("textbox").fill("a");
    await page.keyboard.press("Enter");
    await watch.getByText("[2, 3, 5, 7, 11]").click();
    await watch.getByText("7", { exact: true }).click({ button: "right" });
    await code.menu("Where Did This Value Come From?");
    await expect(step(/7 became element 3 of a new array/)).toBeVisible();
    await page.screenshot({ path: info.outputPath("watch.png") });
  });

  await test.step("a displayed line leads to its moment", async () => {
    await code.command("Source: Go to a Displayed Line");
    await code.pick(/#1/);
    await expect(topCall).toContainText("11, 0, 4)");
  });

  await test.step("a call of the tree starts the debugger there", async () => {
    await code.text.click();
    await code.command("Source: Show Call Tree");
    await code.panel.getByRole("button", { name: /middle\(0, 4\)/ }).click();
    await code.panel.getByRole("button", { name: "Debug this call" }).click();
    await expect(topCall).toContainText("middle(0, 4)");
  });
});
