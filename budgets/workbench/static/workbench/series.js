// Lists of numbers as people paste and type them. Nothing is guessed: a doubtful piece stays whole, and is refused.

// 50.000 623 could be one number or two.
const GROUPED = /^[-+−]?\d+\.\d{3}( \d{3})* \d{1,3}$/;
const PLACEHOLDER = /^\{[^{}\s]+\}$/;

// In 20.1,20.2 the comma separates. In 20,1 and 1,234.5 it may belong to the number.
function splitAtCommas(piece) {
  const parts = piece.replace(/[,，]$/, "").split(/[,，]/);
  return parts.length === 1 || parts.length > 3 || parts.every((part) => /[.。．]/.test(part)) ? parts : [piece];
}

function numbers(text) {
  const cells = text.split(/[\t\r\n;；、]/).map((cell) => cell.trim().replace(/\s+/g, " "));
  return cells
    .flatMap((cell) => (GROUPED.test(cell) ? [cell] : cell.split(" ").flatMap(splitAtCommas)))
    .filter(Boolean);
}

const orPlaceholder = (parse) => (text) => (PLACEHOLDER.test(text.trim()) ? text.trim() : parse(text));

export const parseSeries = orPlaceholder(numbers);
export const parseGroups = orPlaceholder((text) =>
  text
    .split("\n")
    .map(parseSeries)
    .filter((group) => group.length),
);

export function showValue(value) {
  if (!Array.isArray(value)) return typeof value === "object" && value ? JSON.stringify(value) : String(value ?? "");
  // Semicolons where a space would join two readings into one grouped number.
  const separator = value.some(Array.isArray) ? "\n" : GROUPED.test(value.join(" ")) ? "; " : " ";
  return value.map(showValue).join(separator);
}

/** The two columns of a block copied from a spreadsheet, or null. */
export function twoColumns(text) {
  const rows = text
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split("\t"));
  if (rows.length < 3 || rows.some((row) => row.length !== 2)) return null;
  return [0, 1].map((column) => rows.map((row) => row[column].trim()));
}
