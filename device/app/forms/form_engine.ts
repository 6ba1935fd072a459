/** ODK's engine, as a file of its own that only surveys with a questionnaire load. */
export { loadForm } from "@getodk/xforms-engine";
