export { teamColour } from "../../web/map/markers";
