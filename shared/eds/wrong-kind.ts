import { invalid, type Failure } from '../problem';

const ASK_VENDOR = 'Ask the vendor for the EtherNet/IP or DeviceNet EDS of this device.';
const DOWNLOAD_AGAIN = 'Download or copy the file again.';

/** What people take for an EDS, by how its first lines look. */
const WRONG_KINDS: readonly [sign: RegExp, what: string, remedy: string][] = [
  [/^PK[^ -~]{2}/, 'a zip archive', 'Import it into the EDS library as a .zip file, or unpack it first.'],
  [/^%PDF/, 'a PDF document', ASK_VENDOR],
  [/^\{\\rtf/, 'a rich text document', 'Save it as plain text, or download it again.'],
  [
    /^\s*<[^]*<?\b(html|head|body)\b/i,
    'an HTML page',
    'The browser saved a web page in place of the download. Open the link and save the file that it offers.',
  ],
  [/^\s*<[?!a-z]/i, 'an XML file, such as a GSDML, ESI or IODD for another network', ASK_VENDOR],
  [/^[ \t]*#Profibus_DP/im, 'a PROFIBUS GSD', ASK_VENDOR],
  [/^[ \t]*\[(FileInfo|DeviceInfo)\]/im, 'a CANopen EDS, which shares only the name', ASK_VENDOR],
  [/^(?![^]*\[(File|Device)\])[^]*\0/i, 'binary data, not text', DOWNLOAD_AGAIN],
];

const SAMPLE_LENGTH = 4096;

/** Throws where the text is plainly something other than a CIP EDS. */
export function refuseWrongKind(text: string): void {
  if (!/[^\s\0]/.test(text)) throw invalid('eds-empty', 'The file is empty.', { remedy: DOWNLOAD_AGAIN });
  const start = text.slice(0, SAMPLE_LENGTH);
  const [, what, remedy] = WRONG_KINDS.find(([sign]) => sign.test(start)) ?? [];
  if (what) throw invalid('eds-wrong-kind', `The file is not a CIP EDS: it is ${what}.`, { remedy });
}

export function noDeviceSection(): Failure {
  return invalid('eds-wrong-kind', 'The file is not a CIP EDS: it has no [Device] section.', {
    cause: 'It is another kind of file, or cut off near its start.',
    remedy: ASK_VENDOR,
  });
}

/** `where` finishes the sentence "it ends ...". */
export function cutOff(where: string): Failure {
  return invalid('eds-cut-off', `The file is cut off: it ends ${where}.`, {
    cause: 'A download or a copy stopped early.',
    remedy: DOWNLOAD_AGAIN,
  });
}
