// Dragging with a mouse, a pen or a finger. A finger drags only the selected visit, and scrolls elsewhere.

const SLACK = 5; // Pixels before a press is a drag.
const STICKY = 14; // Pixels sideways before a drag means another time.
const MAGNET = 40; // Pixels from its window within which a visit is drawn back into it.
const EDGE = 28; // Pixels from the chart's edge within which it scrolls.

class Drag {
  constructor(board, visit, press) {
    Object.assign(this, { board, visit, press, chart: board.chart, last: press });
    this.isFromTray = !visit.door;
    this.pressedTime = this.chart.view.at(press.clientX, press.clientY).time;
    this.listening = new AbortController();
    const on = (name, handler) =>
      addEventListener(name, handler, { signal: this.listening.signal });
    on("pointermove", (event) => this.move(event));
    on("pointerup", (event) => this.release(event));
    on("pointercancel", () => this.finish()?.end());
    for (const name of ["keydown", "keyup"])
      on(name, ({ shiftKey }) => this.carry && this.aim(shiftKey));
  }

  move(event) {
    this.last = event;
    if (!this.carry) {
      if (
        Math.hypot(event.clientX - this.press.clientX, event.clientY - this.press.clientY) < SLACK
      )
        return;
      byId("gantt").setPointerCapture(event.pointerId);
      this.carry = this.board.pickUp(this.visit);
      this.scrolling = setInterval(() => this.scroll(), 30);
    }
    this.aim(event.shiftKey);
  }

  aim(swaps) {
    const { carry, chart, visit } = this;
    if (carry.isOver) return;
    const { clientX: x, clientY: y } = this.last;
    const beneath = document.elementFromPoint(x, y);
    const { door, time } = chart.view.at(x, y);
    this.isAstray = !beneath?.closest("#tray") && !(door && beneath?.closest("#gantt"));
    if (this.isAstray) return carry.aim({ door: visit.door, start: null, other: null });
    if (beneath.closest("#tray")) return carry.aim({ door: null, start: null, other: null });
    const start =
      this.isFromTray || !chart.model.timed ? null : this.startFor(time - this.pressedTime);
    const pointedAt = chart.thingAt(beneath);
    const isOther = pointedAt && pointedAt !== visit && !isDoor(pointedAt);
    carry.aim({ door, start, other: swaps ? (isOther ? pointedAt : carry.beneath) : null });
  }

  startFor(shift) {
    const { start, end, window } = this.visit;
    const [{ stride }, { scale }] = [this.carry, this.chart.view.sheet];
    if (Math.abs(shift) * scale < STICKY) return null;
    const wanted = Math.round((start + shift) / stride) * stride;
    const allowed = clamp(wanted, window[0], window[1] - (end - start));
    return Math.abs(wanted - allowed) * scale < MAGNET ? allowed : wanted;
  }

  scroll() {
    const box = byId("gantt");
    const { left, right, top, bottom } = box.getBoundingClientRect();
    const { clientX: x, clientY: y } = this.last;
    if (y < top) return;
    const push = (at, low, high) => (at < low + EDGE ? -14 : at > high - EDGE ? 14 : 0);
    const hasMovedAcross = Math.abs(x - this.press.clientX) > STICKY && !this.isFromTray;
    const [across, down] = [
      hasMovedAcross ? push(x, left + EDGE, right) : 0,
      push(y, top + EDGE / 2, bottom),
    ];
    if (!across && !down) return;
    box.scrollBy(across, down);
    this.aim(this.last.shiftKey);
  }

  release(event) {
    if (this.carry) this.move(event);
    this.finish()?.drop();
  }

  finish() {
    this.listening.abort();
    clearInterval(this.scrolling);
    if (this.carry) ignoreNextClick();
    return this.carry;
  }
}

// The click that ends a drag must not select whatever lies there.
function ignoreNextClick() {
  const ignore = (event) => event.stopPropagation();
  addEventListener("click", ignore, true);
  setTimeout(() => removeEventListener("click", ignore, true));
}

function listenToPointer(board) {
  for (const id of ["gantt", "tray"]) {
    byId(id).addEventListener("pointerdown", (event) => {
      const visit = board.chart.thingAt(event.target.closest("[data-visit]"));
      const mayDrag = event.pointerType !== "touch" || visit === board.chart.selected;
      if (board.mayMove(visit) && event.button === 0 && mayDrag) new Drag(board, visit, event);
    });
  }
}
