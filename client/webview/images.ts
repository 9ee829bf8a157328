// The picture as a file. Graphviz's own attributes give it the colours for paper, once the page's styles are left behind.

import type { ImageFormat } from './messages';

/** Sharp on a slide, and within what a browser's canvas can hold. */
const PNG = { scale: 3, longestSide: 16_000, mostPixels: 60_000_000 };
const IN_HAND = '#9a6700';

export async function dataUrlOf(shown: SVGSVGElement, format: ImageFormat): Promise<string> {
  const svg = await encode(new Blob([standalone(shown)], { type: 'image/svg+xml' }));
  if (format === 'svg') return svg;

  const image = new Image();
  image.src = svg;
  await image.decode();
  const { width, height } = image;
  const scale = Math.min(PNG.scale, PNG.longestSide / Math.max(width, height), Math.sqrt(PNG.mostPixels / (width * height)));
  const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return encode(await canvas.convertToBlob());
}

function standalone(shown: SVGSVGElement): string {
  const copy = shown.cloneNode(true) as SVGSVGElement;
  for (const extra of copy.querySelectorAll('title, .reach')) extra.remove();
  for (const outline of copy.querySelectorAll('.in-hand > path, .changed > path')) {
    outline.setAttribute('stroke', IN_HAND);
    outline.setAttribute('stroke-width', '2.5');
  }
  for (const link of copy.querySelectorAll('.link'))
    for (const name of ['role', 'tabindex', 'data-step']) link.removeAttribute(name);
  return new XMLSerializer().serializeToString(copy);
}

const encode = (blob: Blob): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error('The picture could not be encoded.'));
    reader.readAsDataURL(blob);
  });
