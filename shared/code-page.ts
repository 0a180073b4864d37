export const WESTERN = 'windows-1252';

/** Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Node 20's own decoder gives Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The code pages of Windows, each with the scripts and languages that it serves. The first that fits counts. */
const CODE_PAGES: Readonly<Record<string, readonly string[]>> = {
  'windows-1251': ['Cyrl'],
  'windows-1250': ['bs', 'cs', 'hr', 'hu', 'pl', 'ro', 'sk', 'sl', 'sq', 'sr'],
  'windows-1253': ['Grek'],
  'windows-1254': ['az', 'tr'],
  'windows-1255': ['Hebr'],
  'windows-1256': ['Arab'],
  'windows-1257': ['et', 'lt', 'lv'],
  'windows-1258': ['vi'],
  'windows-874': ['Thai'],
  shift_jis: ['Jpan'],
  'euc-kr': ['Kore'],
  gbk: ['Hans'],
  big5: ['Hant'],
};

/** The code page in which Excel saves plain CSV for a locale, by default this PC's. No file names its own. */
export function codePageOf(locale = new Intl.NumberFormat().resolvedOptions().locale): string {
  const { language, script = '' } = new Intl.Locale(locale).maximize();
  const fitting = Object.entries(CODE_PAGES).find(
    ([, users]) => users.includes(script) || users.includes(language),
  );
  return fitting?.[0] ?? WESTERN;
}

/** With `stream`, a character may be split between two calls. */
export function codePageDecoder(codePage: string): Pick<TextDecoder, 'decode'> {
  const decoder = new TextDecoder(codePage);
  if (codePage !== WESTERN) return decoder;
  return {
    decode: (bytes) =>
      decoder
        .decode(bytes)
        .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80)),
  };
}
