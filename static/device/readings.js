// Judges a reading at the plant, where the office cannot be asked. The office judges it again, and has the last word.
// This reads what upkeep/periodic/readings.py does, and tests/browser/test_queue.py holds the two to each other.
const NUMBER = String.raw`(?:[1-9]\d{0,2}(?:[, ]\d{3}){1,4}|\d{1,13})(?:\.\d{1,6})?|\.\d{1,6}`;
const OHMS = new RegExp(String.raw`^(?:> ?)?(${NUMBER}) ?([a-z]*?) ?(ohms?|ω)?$`, "i");
const POWERS = { "": 0, k: 3, kil: 3, kilo: 3, m: 6, meg: 6, megs: 6, mega: 6, g: 9, gig: 9, giga: 9 };
const SMALLEST_BARE_OHMS = 10000;
const CLOCK = /^(?:00?:)?(\d{1,3}):([0-5]\d(?:\.\d{1,3})?)$/;
const SPELT_TIME = new RegExp(String.raw`^(?:(${NUMBER}) ?(?:m|mins?\.?|minutes?) ?)?(?:(${NUMBER}) ?(?:s|secs?\.?|seconds?)?)?$`, "i");
const LARGEST = 1e14;

const number = (text = "0", power = 0) => Number(`${text.replace(/[, ]/g, "")}e${power}`);

const ohms = (text) => {
  const [, figure, prefix, unit] = text.match(OHMS) ?? [];
  const isMilliohms = prefix === "m";
  if (!figure || isMilliohms || !Object.hasOwn(POWERS, prefix.toLowerCase())) return null;
  const value = number(figure, POWERS[prefix.toLowerCase()]);
  const mayBeMegohms = !prefix && !unit && value > 0 && value < SMALLEST_BARE_OHMS;
  return mayBeMegohms ? null : value;
};

const seconds = (text) => {
  const [, minutes, rest] = text.match(CLOCK) ?? text.match(SPELT_TIME) ?? [];
  return minutes || rest ? Number((60 * number(minutes) + number(rest)).toFixed(6)) : null;
};

// In ohms or seconds; or null if the office would not take it.
export const parseReading = (text, unit) => {
  const plain = text.normalize("NFKC").trim().replace(/\s+/g, " ");
  const value = unit === "ohms" ? ohms(plain) : seconds(plain);
  return value !== null && value < LARGEST ? value : null;
};

// In words, if the box holds what the office would not take as a reading.
export const mistakeIn = (box) => {
  const { unit } = box.dataset;
  if (!box.value.trim() || parseReading(box.value, unit) !== null) return "";
  const example = unit === "ohms" ? "400,000 ohms, 400 k or 2.5 megohms" : "270, 4:30 or 4 min 30 s";
  return `“${box.value.trim()}” cannot be judged. Write it like ${example}.`;
};

// In words, if the reading in the box fails.
export const failureOf = (box) => {
  const value = parseReading(box.value, box.dataset.unit);
  if (value === null || value >= Number(box.dataset.least)) return "";
  const mustBeOut = "removes" in box.dataset || value < Number(box.dataset.inService);
  return mustBeOut ? "It fails, and must be out of service" : "It fails";
};
