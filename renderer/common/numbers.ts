/** Takes a decimal comma and a true minus sign too. NaN for what is no number. */
export function numberIn(text: string): number {
  return Number(text.replace(',', '.').replace('−', '-').trim() || NaN);
}
