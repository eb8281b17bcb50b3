// A problem's whole-number times as local times, and the ticks of a ruler.

const MINUTE = 60_000;
const TICK_MINUTES = [1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 40_320];

class Clock {
  // Without a clock in the scene, times are plain numbers.
  constructor(clock) {
    this.clock = clock;
    this.dayLength = clock ? (1440 * MINUTE) / clock.unit : Infinity;
    const format = (parts) =>
      new Intl.DateTimeFormat("en-GB", { timeZone: clock?.zone ?? "UTC", ...parts });
    this.hours = format({ hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
    this.days = format({ weekday: "short", day: "numeric", month: "short" });
  }

  text(time) {
    return this.clock ? this.hours.format(this.moment(time)) : String(time);
  }

  day(time) {
    return this.clock?.dated ? this.days.format(this.moment(time)) : "";
  }

  span(start, end) {
    return `${this.text(start)}–${this.text(end)}`;
  }

  moment(time) {
    const { origin, offset, unit, zone } = this.clock;
    return origin + time * unit + (zone ? 0 : offset);
  }

  // The shortest round length of time that is at least this long.
  roundLength(least) {
    const lengths = this.clock
      ? TICK_MINUTES.map((minutes) => (minutes * MINUTE) / this.clock.unit)
      : [];
    const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
    return [...lengths, power, 2 * power, 5 * power, 10 * power].find(
      (length) => length >= Math.max(least, 1),
    );
  }

  // The last round time, counted from midnight, that is not after this one.
  floor(time, length) {
    const { origin, offset, unit } = this.clock ?? { origin: 0, offset: 0, unit: 1 };
    const sinceMidnight = ((origin + offset) % (1440 * MINUTE)) / unit;
    return Math.floor((time + sinceMidnight) / length) * length - sinceMidnight;
  }

  ticks(from, to, length) {
    const first = this.floor(from, length);
    return Array.from(
      { length: Math.floor((to - first) / length) + 1 },
      (_, n) => first + n * length,
    );
  }
}
