// Work with no signal. On a device that holds nothing, this only watches for a form that must wait.
import { noteCorrection, watchForm } from "./form.js";
import { finishSigningOut, watchSigningOut } from "./leaving.js";
import { hideWhatIsNotHere, showHoldings } from "./listing.js";
import { sendAll } from "./sending.js";
import { dropCopies, isCopy, taken, user } from "./store.js";
import { offerTaking } from "./taking.js";

const BETWEEN_TRIES = 15000; // Milliseconds.

const signOutForm = document.getElementById("sign-out");
if (!finishSigningOut(signOutForm)) {
  if (signOutForm) watchSigningOut(signOutForm);
  const forms = [...document.querySelectorAll("form[data-queue]")].map(watchForm);

  const belongsToAnother = user && !isCopy && ![null, user].includes(taken().owner);
  if (belongsToAnother) await dropCopies();
  document.querySelectorAll("[data-take-along]").forEach(offerTaking);
  if (isCopy) await hideWhatIsNotHere();
  await Promise.all([...forms, noteCorrection()]);

  document.addEventListener("devicechange", showHoldings);
  await showHoldings();
  if (user) {
    addEventListener("online", sendAll);
    setInterval(sendAll, BETWEEN_TRIES);
    sendAll();
  }
}
