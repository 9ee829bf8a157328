const STEPS_BETWEEN_PAUSES = 2_000;

export class OverBudget extends Error {}

/** Counts steps rather than time, so that an answer is the same on every machine. */
export class Budget {
  spent = 0;
  private pausedAt = 0;

  constructor(readonly limit: number) {}

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.limit) throw new OverBudget();
  }

  isTimeToPause(): boolean {
    if (this.spent - this.pausedAt < STEPS_BETWEEN_PAUSES) return false;
    this.pausedAt = this.spent;
    return true;
  }
}
