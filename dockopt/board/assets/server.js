// Talking to the board's server, which judges and saves everything.

const TOKEN = new URLSearchParams(location.search).get("token");
const BEAT = { editing: 1500, searching: 250, deciding: 1500, silent: 10_000 }; // Milliseconds between questions.

class Refusal extends Error {}

const addressOf = (route, query) => `/${route}?${new URLSearchParams({ ...query, token: TOKEN })}`;

async function ask(route, query, body) {
  const response = await fetch(
    addressOf(route, query),
    body && { method: "POST", body: JSON.stringify(body) },
  );
  const answer = await response
    .json()
    .catch(() => ({ error: "the board failed; its terminal says why" }));
  if (!response.ok) throw Object.assign(new Refusal(answer.error), { status: response.status });
  return answer;
}

class Server {
  // `onState` gets each new state, and `onPulse` what may change without one: null if nobody answers.
  constructor(onState, onPulse) {
    Object.assign(this, { onState, onPulse });
    this.queue = Promise.resolve();
  }

  // One at a time, so that quick edits each carry the revision that the one before has made.
  inTurn(job) {
    const done = this.queue.then(job);
    this.queue = done.catch(() => {});
    return done;
  }

  // Promises whether it was done. If not, the planner is told why.
  act(edit) {
    return this.inTurn(async () => {
      try {
        this.take(await ask("edit", {}, { ...edit, revision: this.state.revision }), edit);
        return true;
      } catch (error) {
        toast(
          error instanceof Refusal
            ? `Not done: ${error.message}`
            : "Not done: the board does not answer",
          true,
        );
        await this.refresh();
        return false;
      }
    });
  }

  async refresh() {
    const answer = await ask("state", { tag: this.state?.tag ?? "" }).catch(() => null);
    if (answer) this.take(answer);
    else this.beat(null);
  }

  take(answer, edit) {
    if (answer.scene) {
      const before = this.state;
      this.state = answer;
      this.onState(answer, before, edit);
    }
    this.beat(answer);
  }

  beat(pulse) {
    this.onPulse(pulse);
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => this.inTurn(() => this.refresh()),
      BEAT[pulse?.phase ?? "silent"],
    );
  }

  // An answer that comes too late to matter, or not at all, is null.
  advise(route, query, body) {
    const { tag } = this.state;
    return ask(route, query, body).then(
      (answer) => (tag === this.state.tag ? answer : null),
      () => null,
    );
  }
}
