// Pans and zooms a canvas inside a frame, by pointer, wheel and keyboard.

const MARGIN = 16;
const SCALE = { least: 0.05, readable: 0.7, natural: 1.1, most: 4, step: 1.25 };
const KEY_PIXELS = 60;
const DRAG_PIXELS = 4;

export class Viewport {
  private x = 0;
  private y = 0;
  private scale = 1;
  /** Until the user moves it, the picture is fitted again whenever it or the frame changes size. */
  private isMovedByUser = false;

  constructor(
    private readonly frame: HTMLElement,
    private readonly canvas: HTMLElement,
  ) {
    frame.addEventListener('pointermove', (event) => event.buttons === 1 && this.pan(event.movementX, event.movementY));
    let pressed = { x: 0, y: 0 };
    frame.addEventListener('pointerdown', ({ x, y }) => (pressed = { x, y }));
    // The picture moves with the pointer, so a drag that starts on a step would end as a click on it.
    const swallowDrag = (event: MouseEvent): void => {
      if (Math.hypot(event.x - pressed.x, event.y - pressed.y) > DRAG_PIXELS) event.stopPropagation();
    };
    frame.addEventListener('click', swallowDrag, { capture: true });
    frame.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    frame.addEventListener('keydown', (event) => this.onKey(event));
    new ResizeObserver(() => this.settle()).observe(frame);
  }

  /** Starts at the top, as wide as the frame but large enough to read. */
  reset(): void {
    this.isMovedByUser = false;
    this.centre(Math.max(SCALE.readable, this.scaleToFit()));
  }

  settle(): void {
    if (!this.isMovedByUser) this.reset();
  }

  fit(): void {
    this.isMovedByUser = true;
    this.centre(Math.max(SCALE.least, this.scaleToFit()));
  }

  /** Zooms about a point of the frame, by default its centre. */
  zoom(steps: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const factor = Math.min(SCALE.most, Math.max(SCALE.least, this.scale * SCALE.step ** steps)) / this.scale;
    this.scale *= factor;
    this.pan((x - this.x) * (1 - factor), (y - this.y) * (1 - factor));
  }

  reveal(element: Element): void {
    const [inner, outer] = [element.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    if (inner.left < outer.left || inner.right > outer.right) this.x += (outer.left + outer.right - inner.left - inner.right) / 2;
    if (inner.top < outer.top || inner.bottom > outer.bottom) this.y += (outer.top + outer.bottom - inner.top - inner.bottom) / 2;
    this.apply();
  }

  private scaleToFit(): number {
    const { frame, canvas } = this;
    const [width, height] = [frame.clientWidth - 2 * MARGIN, frame.clientHeight - 2 * MARGIN];
    return Math.min(SCALE.natural, width / (canvas.offsetWidth || 1), height / (canvas.offsetHeight || 1));
  }

  private centre(scale: number): void {
    this.scale = scale;
    this.x = (this.frame.clientWidth - this.canvas.offsetWidth * scale) / 2;
    this.y = MARGIN;
    this.apply();
  }

  private pan(right: number, down: number): void {
    this.isMovedByUser = true;
    this.x += right;
    this.y += down;
    this.apply();
  }

  private apply(): void {
    this.canvas.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    if (event.ctrlKey || event.metaKey) this.zoom(-event.deltaY / 100, event.clientX - left, event.clientY - top);
    else this.pan(-event.deltaX, -event.deltaY);
  }

  private onKey(event: KeyboardEvent): void {
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: () => this.pan(KEY_PIXELS, 0),
      ArrowRight: () => this.pan(-KEY_PIXELS, 0),
      ArrowUp: () => this.pan(0, KEY_PIXELS),
      ArrowDown: () => this.pan(0, -KEY_PIXELS),
      '+': () => this.zoom(1),
      '=': () => this.zoom(1),
      '-': () => this.zoom(-1),
      '0': () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
