// Pans and zooms a canvas inside a frame, by pointer, wheel and keyboard.

const MARGIN = 16;
const SCALE = { least: 0.05, readable: 0.7, natural: 1.1, most: 4, step: 1.25 };
const KEY_PIXELS = 60;
const DRAG_PIXELS = 4;

export interface View {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
  /** Whether the user has panned or zoomed to it. */
  readonly isChosen: boolean;
}

export class Viewport {
  private x = 0;
  private y = 0;
  private scale = 1;
  /** Until the user moves it, the picture is fitted again whenever the frame changes size. */
  private isMovedByUser = false;
  private revealed?: Element;

  constructor(
    private readonly frame: HTMLElement,
    private readonly canvas: HTMLElement,
    /** Selects where the picture starts. */
    private readonly start: string,
    private readonly onChange: (view: View) => void,
  ) {
    let pressed: { x: number; y: number } | undefined;
    let dragged: typeof pressed;
    frame.addEventListener('pointerdown', ({ x, y }) => ([pressed, dragged] = [{ x, y }, undefined]));
    frame.addEventListener('pointermove', ({ x, y, buttons, pointerId }) => {
      if (buttons !== 1) pressed = undefined;
      // A hand trembles while it clicks.
      if (!pressed || (!dragged && Math.hypot(x - pressed.x, y - pressed.y) <= DRAG_PIXELS)) return;
      // The drag then goes on outside the frame, and does not end as a click on the step where it began.
      frame.setPointerCapture(pointerId);
      const from = dragged ?? pressed;
      this.pan(x - from.x, y - from.y);
      dragged = { x, y };
    });
    frame.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    frame.addEventListener('keydown', (event) => this.onKey(event));
    new ResizeObserver(() => {
      this.settle();
      if (this.revealed?.isConnected && !this.isMovedByUser) this.reveal(this.revealed);
    }).observe(frame);
  }

  /** Starts at the top, as wide as the frame but large enough to read. */
  reset(): void {
    this.isMovedByUser = false;
    this.centre(Math.max(SCALE.readable, this.scaleToFit()));
    // In a wide picture, the top of the middle may be empty.
    const start = this.canvas.querySelector(this.start);
    if (start) this.bringIntoView(start);
  }

  /** Starts anew unless the user has chosen the view, and returns whether it did. */
  settle(): boolean {
    if (!this.isMovedByUser) this.reset();
    return !this.isMovedByUser;
  }

  restore({ x, y, scale, isChosen }: View): void {
    [this.x, this.y, this.scale, this.isMovedByUser] = [x, y, scale, isChosen];
    this.apply();
  }

  /** Where the elements are on the screen. Those nearest to the frame's top edge, from inside, come first. */
  placesOf(elements: ReadonlyMap<string, Element>): [string, DOMRect][] {
    const frame = this.frame.getBoundingClientRect();
    const distance = ({ top }: DOMRect): number => (top >= frame.top ? top - frame.top : frame.bottom - top);
    const places = [...elements].map(([name, element]): [string, DOMRect] => [name, element.getBoundingClientRect()]);
    return places.sort(([, a], [, b]) => distance(a) - distance(b));
  }

  /** After the picture has changed, puts the first of those elements that is still there back in its place. */
  holdStill(places: readonly [string, DOMRect][], elements: ReadonlyMap<string, Element>): void {
    for (const [name, old] of places) {
      const now = elements.get(name)?.getBoundingClientRect();
      if (!now) continue;
      this.x += (old.left + old.right - now.left - now.right) / 2;
      this.y += old.top - now.top;
      return this.apply();
    }
    this.settle();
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
    this.revealed = element;
    this.bringIntoView(element);
  }

  private bringIntoView(element: Element): void {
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
    this.onChange({ x: this.x, y: this.y, scale: this.scale, isChosen: this.isMovedByUser });
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    if (event.ctrlKey || event.metaKey) this.zoom(-event.deltaY / 100, event.clientX - left, event.clientY - top);
    else if (event.shiftKey) this.pan(-event.deltaX - event.deltaY, 0);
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
