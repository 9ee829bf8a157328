// Measures the contrast of all the text in a page, by WCAG's formula.

import type { Locator } from 'playwright-core';

/** It is text, since the compiler would add helpers to a function that the page does not have. */
const MEASURE = `(() => {
  const pixel = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  const luminanceOf = (layers) => {
    for (const [colour, opacity] of layers) {
      Object.assign(pixel, { fillStyle: colour, globalAlpha: opacity }).fillRect(0, 0, 1, 1);
    }
    const [r, g, b] = [...pixel.getImageData(0, 0, 1, 1).data].map((byte) => byte / 255)
      .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const ancestry = (element) => (element ? [...ancestry(element.parentElement), element] : []);
  const opacityOf = (element) => ancestry(element).reduce((product, each) => product * getComputedStyle(each).opacity, 1);
  const covers = (outer, inner) => outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom;

  const hasText = (element) => element.matches('select') || [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
  return [...document.body.querySelectorAll(':not(title, option)')].filter((each) => hasText(each) && each.getClientRects().length > 0).map((element) => {
    const isDrawn = element instanceof SVGElement;
    const shapes = isDrawn ? [...document.querySelectorAll('svg :is(.cluster, .node) > path')] : [];
    const behind = [
      ...ancestry(element).map((each) => [getComputedStyle(each).backgroundColor, opacityOf(each)]),
      ...shapes.filter((shape) => covers(shape.getBoundingClientRect(), element.getBoundingClientRect()))
        .map((shape) => [getComputedStyle(shape).fill.replace('none', 'transparent'), opacityOf(shape)]),
    ];
    const ink = [getComputedStyle(element)[isDrawn ? 'fill' : 'color'], opacityOf(element)];
    const [dark, light] = [luminanceOf(behind), luminanceOf([...behind, ink])].sort((a, b) => a - b);
    return { text: element.textContent.trim(), ratio: (light + 0.05) / (dark + 0.05) };
  });
})()`;

/** Each piece of text in the page of `body`, against all that lies behind it. The faintest comes first. */
export async function contrastsIn(body: Locator): Promise<{ text: string; ratio: number }[]> {
  const frame = await (await body.elementHandle()).ownerFrame();
  return (await frame.evaluate<{ text: string; ratio: number }[]>(MEASURE)).sort((a, b) => a.ratio - b.ratio);
}
