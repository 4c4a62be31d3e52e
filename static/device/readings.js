// Judges a reading at the plant, where the office cannot be asked. The office judges it again, and has the last word:
// see upkeep/periodic/readings.py. A reading that is not plain is left to it.
const NUMBER = String.raw`\d+(?:[, ]\d{3})*(?:\.\d+)?|\.\d+`;
const OHMS = new RegExp(String.raw`^(${NUMBER}) ?(k|K|kilo?|M|[Mm]eg[as]?|G|giga?)? ?([Oo]hms?|Ω)?$`);
const TIME = new RegExp(String.raw`^(?:(\d+) ?(?::|m|mins?|minutes?) ?)?(${NUMBER})? ?(?:s|secs?|seconds?)?$`, "i");
const POWERS = { k: 1e3, m: 1e6, g: 1e9 };
const SMALLEST_BARE_OHMS = 10000;

const number = (text = "0") => Number(text.replace(/[, ]/g, ""));

const ohms = (text) => {
  const [, figure, prefix, unit] = text.match(OHMS) ?? [];
  if (!figure || (!prefix && !unit && number(figure) < SMALLEST_BARE_OHMS)) return null;
  return number(figure) * (POWERS[prefix?.[0].toLowerCase()] ?? 1);
};

const seconds = (text) => {
  const [, minutes, rest] = text.match(TIME) ?? [];
  return minutes || rest ? 60 * number(minutes) + number(rest) : null;
};

// In words, if the reading in the box fails.
export const failureOf = (box) => {
  const value = (box.dataset.unit === "ohms" ? ohms : seconds)(box.value.trim());
  if (value === null || value >= Number(box.dataset.least)) return "";
  return value < Number(box.dataset.inService) ? "It fails, and must be out of service" : "It fails";
};
