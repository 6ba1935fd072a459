/** The language that the reader has chosen. */
import { Observable } from "../observable";

export const language = new Observable("en");
