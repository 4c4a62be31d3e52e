// Small things that the device's scripts share.
const A_DAY = 24 * 60 * 60 * 1000;

export const element = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};

export const newId = () => [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

// Today on the office's calendar, by this device's clock, as a form takes it.
export const officeDay = () => {
  const { timeZone, daysBehind } = document.body.dataset;
  const parts = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "numeric", day: "numeric" }).formatToParts();
  const part = (type) => Number(parts.find((each) => each.type === type).value);
  const day = new Date(Date.UTC(part("year"), part("month") - 1, part("day")) - daysBehind * A_DAY);
  return new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "long", year: "numeric" }).format(day);
};
