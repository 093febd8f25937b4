// The decoded traffic: a row for each frame or input, holding its replies and diagnostics.

import { byId, element, printable } from "./element.js";

const MAX_ROWS = 400;
const MAX_FIELDS = 16;
const MAX_DETAILS = 16;
const MAX_VALUE = 96;

const hex = (number, digits = number > 0xff ? 4 : 2) => number.toString(16).toUpperCase().padStart(digits, "0");
const shorten = (text) => printable(text.length > MAX_VALUE ? `${text.slice(0, MAX_VALUE)}…` : text);

function swatch(rgb565) {
  const made = element("span", "swatch");
  made.style.background = `rgb(${((rgb565 >> 11) * 255) / 31} ${(((rgb565 >> 5) & 63) * 255) / 63} ${((rgb565 & 31) * 255) / 31})`;
  return made;
}

function field({ name, value, kind }) {
  let shown = [shorten(String(value))];
  if (kind === "hex") shown = [`0x${hex(value)}`];
  if (kind === "color") shown = [swatch(value), hex(value, 4)];
  return element("span", "field", element("span", "name", name), " ", element("bdi", typeof value, ...shown));
}

function row(entry, kind, mark, ...content) {
  const time = element("time", "", (entry.ms / 1000).toFixed(3));
  return element("li", kind, time, element("span", "mark", mark), element("div", "content", ...content));
}

function frameRow(entry) {
  const fields = entry.fields.slice(0, MAX_FIELDS).map(field);
  if (entry.fields.length > MAX_FIELDS) fields.push(`… ${entry.fields.length - MAX_FIELDS} more`);
  if (fields.length === 0 && entry.data) fields.push(element("span", "field name", shorten(entry.data)));
  const name = element("b", "", entry.name ?? "unknown");
  const made = row(entry, "frame", entry.opcode === null ? "›" : hex(entry.opcode), name, ...fields);
  made.title = `byte ${entry.offset}`;
  return made;
}

const DETAILS = {
  diagnostic: (entry) => entry.message,
  reply: (entry) => shorten(entry.bytes),
  text: (entry) => `${shorten(entry.text)} at ${entry.x},${entry.y}`,
};

export class Traffic {
  #lines = byId("lines");
  /** The last frame or input, and its row. */
  #cause = null;
  /** The rows that have come during a pause. */
  #waiting = [];
  #isPaused = false;

  constructor() {
    const toggle = (id, changed) => {
      byId(id).onclick = () => {
        const isOn = byId(id).ariaPressed !== "true";
        byId(id).ariaPressed = isOn;
        changed(isOn);
      };
    };
    toggle("only-faults", (isOn) => this.#lines.classList.toggle("only-faults", isOn));
    toggle("pause", (isOn) => {
      this.#isPaused = isOn;
      this.#show();
    });
    byId("clear").onclick = () => this.#clear();
  }

  update({ traffic, traffic_omitted: omitted, is_first: isFirst, state }) {
    if (isFirst) this.#clear();
    if (omitted > 0) {
      this.#waiting.push(element("li", "gap", `${omitted} earlier lines are not shown`));
      this.#cause = null;
    }
    traffic.forEach((entry) => this.#add(entry));
    this.#waiting = this.#waiting.slice(-MAX_ROWS);
    this.#show();
    const faults = state.diagnostics.length + state.diagnostics_omitted;
    byId("counts").textContent = `${state.frames.toLocaleString("en")} ${state.frames === 1 ? "frame" : "frames"}`;
    byId("only-faults").textContent = faults > 0 ? `Faults ${faults.toLocaleString("en")}` : "Faults";
    byId("only-faults").classList.toggle("alarm", faults > 0);
  }

  #add(entry) {
    if (entry.type === "frame" || entry.type === "input") {
      const made = entry.type === "frame" ? frameRow(entry) : row(entry, "input-line", "●", element("b", "", entry.input));
      this.#cause = { entry, row: made, details: 0 };
      this.#waiting.push(made);
      return;
    }
    if (!(entry.type in DETAILS)) return;
    const detail = element("p", entry.type, DETAILS[entry.type](entry));
    const cause = this.#cause;
    const isFault = entry.type === "diagnostic";
    // Bytes that made no frame have a diagnostic with an offset of its own.
    const belongs =
      isFault && cause?.entry.type === "frame" ? cause.entry.offset === entry.offset : cause?.entry.ms === entry.ms;
    let holder = cause?.row;
    if (belongs && cause.details++ < MAX_DETAILS) {
      holder.lastChild.append(detail);
    } else {
      holder = row(entry, "", "", detail);
      this.#waiting.push(holder);
    }
    if (isFault) holder.classList.add("faulty");
  }

  #show() {
    const lines = this.#lines;
    if (this.#isPaused || this.#waiting.length === 0) return;
    const isAtEnd = lines.scrollHeight - lines.scrollTop - lines.clientHeight < 40;
    lines.append(...this.#waiting.splice(0));
    // Faults outlast the other rows, up to half of the list.
    const faulty = lines.getElementsByClassName("faulty").length;
    const oldest = [...lines.children].filter((line) => faulty > MAX_ROWS / 2 || !line.classList.contains("faulty"));
    oldest.slice(0, Math.max(0, lines.childElementCount - MAX_ROWS)).forEach((line) => line.remove());
    if (isAtEnd) lines.scrollTop = lines.scrollHeight;
  }

  #clear() {
    this.#lines.replaceChildren();
    this.#waiting = [];
    this.#cause = null;
  }
}
