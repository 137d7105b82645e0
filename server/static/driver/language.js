/** The app's words: English, or a translation of it that the service worker keeps for offline. */

const CHOICE = "fairstop-language";

/** The phone's locales, its favourite first. Some browsers list tags that `Intl` refuses. */
export const LOCALES = navigator.languages.filter((tag) => /^[a-z]{2,3}(-\w{2,8})*$/i.test(tag));

/** @type {Record<string, {name: string, messages: object}>} By code. */
export let languages = { en: { name: "English", messages: {} } };

/** Without the file, as on plain HTTP with no signal, the app speaks English. */
export async function loadLanguages() {
  try {
    languages = await (await fetch("/driver/languages.json")).json();
  } catch {}
  document.documentElement.lang = firstKnown([localStorage.getItem(CHOICE), ...LOCALES]);
}

export function language() {
  return document.documentElement.lang;
}

export function switchTo(code) {
  document.documentElement.lang = code;
  localStorage.setItem(CHOICE, code);
}

/** For dates in words: the language being spoken, in the phone's region if it lists one. */
export function locale() {
  return LOCALES.find((tag) => codeOf(tag) === language()) ?? language();
}

/** A message in the driver's language, with each `%(name)s` filled from `values`. */
export function _(message, values) {
  return fill(translationOf(message) ?? message, values);
}

/** The count is `%(num)s` in the message. */
export function ngettext(one, many, num, values) {
  const forms = translationOf(one) ?? { one, other: many };
  const form = forms[new Intl.PluralRules(language()).select(num)] ?? forms.other;
  return fill(form, { num, ...values });
}

/** "A, B and C". */
export function listed(names) {
  return new Intl.ListFormat(locale()).format(names);
}

function translationOf(message) {
  return languages[language()].messages[message];
}

function fill(text, values) {
  return text.replace(/%%|%\((\w+)\)s/g, (_match, name) => (name ? values[name] : "%"));
}

function firstKnown(tags) {
  const codes = tags.filter(Boolean).map(codeOf);
  return codes.find((code) => Object.hasOwn(languages, code)) ?? "en";
}

function codeOf(tag) {
  return tag.split("-")[0].toLowerCase();
}
