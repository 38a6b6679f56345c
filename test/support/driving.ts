import { expect, type Page } from '@playwright/test';

export type SliceName = 'Coronal' | 'Sagittal' | 'Axial';

export const viewOf = (page: Page, name: string) =>
  page.getByRole('region', { name: `${name} view` });
export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const structure = (page: Page) =>
  page.getByRole('status', { name: 'Structure', exact: true });

export function stored(page: Page) {
  return expect(page.getByRole('status', { name: 'Storage' })).toHaveText('All on disk');
}

export const editor = (page: Page) => page.getByRole('region', { name: 'Active label' });
export const preview = (page: Page) => page.getByRole('region', { name: 'Preview' });
export const volumeIs = (page: Page, mm3: number) =>
  expect(editor(page)).toContainText(` ${mm3.toFixed(2)} mm³`);

export async function undo(page: Page) {
  await page.keyboard.press('Control+z');
  await stored(page);
}

export async function menu(page: Page, name: string, item: string) {
  await page.getByRole('menuitem', { name, exact: true }).click();
  await page.getByRole('menu').getByRole('menuitem', { name: item }).first().click();
  await page.getByRole('menu').waitFor({ state: 'detached' });
}

export async function type(page: Page, label: string, text: string) {
  const input = page.getByRole('textbox', { name: label, exact: true });
  await input.fill(text);
  await input.press('Enter');
  await input.blur();
}

export async function goTo(page: Page, point: number[]) {
  await page.mouse.move(0, 0);
  await type(page, 'Cursor', point.join(', '));
}

export async function chooseLabel(page: Page, name: string) {
  await page.getByLabel('Search labels').fill(name);
  await page
    .getByRole('treeitem', { name, exact: true })
    .first()
    .click({ position: { x: 40, y: 10 } });
  await page.getByLabel('Search labels').fill('');
  await page.getByLabel('Search labels').blur();
}

/** Places on a slice as a user finds them: from the crosshair, by the scale bar, right and up in mm. */
export async function ruler(page: Page, name: SliceName) {
  const view = viewOf(page, name);
  const { x, y } = (await view.boundingBox())!;
  const path = (await view.locator('.crosshair path').getAttribute('d'))!;
  const [left, row, , right] = path.match(/-?[\d.]+/g)!.map(Number);
  const bar = view.locator('.scale');
  const perMm = (await bar.boundingBox())!.width / parseFloat((await bar.textContent())!);
  return (rightMm: number, upMm: number) =>
    [x + (left + right) / 2 + rightMm * perMm, y + row - upMm * perMm] as const;
}

export async function drag(
  page: Page,
  name: SliceName,
  points: number[][],
  mouseButton: 'left' | 'right' = 'left',
) {
  const place = await ruler(page, name);
  for (const [n, [right, up]] of points.entries()) {
    await page.mouse.move(...place(right, up));
    if (n === 0) await page.mouse.down({ button: mouseButton });
  }
  await page.mouse.up({ button: mouseButton });
}

export const chooseOperation = (page: Page, label: string) =>
  page.getByLabel('Operation', { exact: true }).selectOption({ label });

export async function previewAndApply(page: Page, operation: string) {
  await chooseOperation(page, operation);
  await button(page, 'Preview').click();
  await button(page, 'Apply').click();
  await stored(page);
}

/** The colour on the screen at a point, as [red, green, blue]. */
export async function colourAt(page: Page, [x, y]: readonly number[]) {
  const png = await page.screenshot({
    clip: { x: Math.floor(x), y: Math.floor(y), width: 1, height: 1 },
  });
  return page.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d')!;
      context.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    },
    [...png],
  );
}
