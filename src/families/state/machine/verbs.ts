/** The endings of stems that lost an `e` to `-ing`: saving, deleting, updating, creating, analyzing. */
const LOST_AN_E =
  /([vcuz]|[^aeiou][aiou][kmsd]|[^aeo]at|creat|[^aeiou]l(?<!ll|rl)|let|ut|[^aeiou][aiou]r|[^aeiou]in|[rdn]g|ag|[rnl]s|as|aus|ous|ows|ib|[^aeiou][aiouy]p|vit|rit|mot|ot|ast|[^aeiou][aiou]l|clon|tun)$/;

/** The verb of a word in `-ing`; any other word as it is. Only type and variable names depend on it. */
export function verbOf(word: string): string {
  const stem = /^(.*[aeiouy].*)ing$/.exec(word)?.[1];
  if (stem === undefined) return word;
  if (/([^aeiouslfdz])\1$|cancell$/.test(stem)) return stem.slice(0, -1);
  return LOST_AN_E.test(stem) && !/(sync|oot|out|log)$/.test(stem) ? `${stem}e` : stem;
}
