import { caravan, fixed, table } from "./bench.js";

// District, t, people, networks; then as printed: HT, its variance, HH, and its variance where legible.
const PRINTED = [
  ["Dehradun", 0, 500, "3,6", 23.81, 171.6, 20, 169.2],
  ["Dehradun", 1, 500, "3,6,3", 34.86, 253.41, 30],
  ["Dehradun", 2, 600, "3,6,3", 40.78, 374.26, 36],
  ["Dehradun", 3, 800, "3,6,3", 52.69, 683.92, 48],
  ["Dehradun", 4, 1000, "3,6,4", 65.15, 1085.31, 60],
  ["Dehradun", 5, 1300, "3,6,4", 83.09, 1862.9, 78],
  ["Udham Singh Nagar", 0, 100, "4", 4.25, 1.06, 2, 1.96],
  ["Udham Singh Nagar", 2, 200, "4", 5.82, 10.63, 4, 11.76],
  ["Udham Singh Nagar", 4, 300, "4", 7.7, 28.46, 6, 29.4],
  ["Udham Singh Nagar", 5, 500, "4", 11.6, 88.21, 10, 88.2],
  ["Nainital", 2, 300, "2", 6.54, 29.65, 6, 29.4],
  ["Nainital", 3, 400, "2", 6.05, 24.47, 8, 54.88],
  ["Nainital", 4, 500, "3", 11.05, 88.97, 10, 88.2],
  ["Nainital", 5, 600, "3", 13.04, 130.85, 12, 129.36],
  ["Thiruvananthapuram", 0, 1700, "3,6", 71.54, 2192.34, 68, 2110.28],
  ["Thiruvananthapuram", 1, 1800, "3,6", 75.53, 2460.69, 72, 2369.83],
  ["Thiruvananthapuram", 2, 2000, "3,6", 83.51, 3055.34, 80, 2934.07],
  ["Thiruvananthapuram", 3, 2600, "3,6", 107.46, 5160.49, 104, 4987.92],
  ["Thiruvananthapuram", 4, 3000, "3,6", 123.42, 6953.31, 120, 6658.09],
  ["Thiruvananthapuram", 5, 3100, "3,6", 127.5, 7390.03, 124, 7113.25],
  ["Kasaragod", 0, 2100, "3,10", 89.59, 3353.55, 84],
  ["Kasaragod", 1, 2300, "3,10,3", 144.62, 10676.68, 138],
  ["Kasaragod", 2, 2800, "3,10,3", 174.54, 15758.67, 168],
  ["Kasaragod", 3, 4200, "3,10,3", 258.47, 35270.57, 252],
  ["Kasaragod", 4, 4600, "3,10,18", 290.05, 24169.28, 276],
  ["Kasaragod", 5, 4700, "3,10,18", 296.13, 25025.87, 282],
  ["Pathanamthitta", 2, 600, "5", 14.13, 129.1, 12, 129.36],
  ["Pathanamthitta", 3, 700, "5", 12.31, 90.02, 14, 178.36],
  ["Pathanamthitta", 4, 800, "5", 13.71, 119.48, 16, 235.2],
  ["Pathanamthitta", 5, 800, "7", 19.2, 234.19, 16, 235.2],
];

function row([district, t, people, networks, ...printed]) {
  const ours = caravan(`study networks --units ${people} --size 50 --networks ${networks}`);
  return [
    district,
    t,
    ...["ht", "ht_variance", "hh", "hh_variance"].map(
      (key, i) => `${printed[i] === undefined ? "–" : fixed(printed[i])} / ${fixed(ours[key])}`,
    ),
  ];
}

export const chandra = () => `
## Chandra, Tiwari and Nautiyal (2021)

**Tables 3 and 6**, from \`caravan study networks\`. Each cell is printed / ours. Dates that repeat the
row before are left out.

${table(["District", "t", "HT", "Its variance", "HH", "Its variance"], PRINTED.map(row))}

Most agree to the rounding of their α. The rest have three causes:

- Their variance of HH leaves the initial people with the value 0 out of s².
- For Kasaragod at t = 1 to 3, they use a joint probability α₁₃ that is negative.
- For Nainital at t = 3, and Pathanamthitta at t = 3 and 4, their α is that of a later, larger network.
`;
