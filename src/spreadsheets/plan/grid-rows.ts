import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { fromBufferPromise } from 'yauzl';
import { ZipFile } from 'yazl';
import { columnName } from '../table';

/** A grid's figures from column B on, for the product at this place. */
export type Figures = (product: number) => number[];

const STRINGS = 'xl/sharedStrings.xml';
const CHUNK_CHARACTERS = 2 ** 18;
// Rows of figures repeat themselves so much that a quick level packs them well.
const PACKING = { compressionLevel: 3 };

/**
 * Gives each grid of a workbook a row for every product, by its sheet's number. The library holds a whole workbook in
 * memory several times over, so it writes only the first product. The others take that row's styles, and are packed as
 * they are written.
 */
export async function withGridRows(template: Buffer, ids: string[], grids: Map<number, Figures>): Promise<Buffer> {
  const parts = new Map<string, string>();
  const source = await fromBufferPromise(template);
  for await (const entry of source.eachEntry())
    parts.set(entry.fileName, (await buffer(await source.openReadStreamPromise(entry))).toString());

  const strings = parts.get(STRINGS)!;
  const firstId = strings.split('<si>').length - 1;
  const added = ids.map(
    (id) => `<si><t xml:space="preserve">${id.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</t></si>`,
  );
  parts.set(
    STRINGS,
    strings.replace(/ (count|uniqueCount)="\d+"/g, '').replace('</sst>', (end) => added.join('') + end),
  );

  const zip = new ZipFile();
  const packed = new Promise<Buffer>((resolve, reject) => {
    zip.on('error', reject);
    buffer(zip.outputStream).then(resolve, reject);
    for (const [path, xml] of parts) {
      const figures = grids.get(Number(/^xl\/worksheets\/sheet(\d+)\.xml$/.exec(path)?.[1]));
      const chunks = figures ? gridXml(xml, ids.length, firstId, figures) : [xml];
      zip.addReadStream(Readable.from(chunks, { objectMode: false }).on('error', reject), path, PACKING);
    }
  });
  zip.end();
  return packed;
}

function* gridXml(template: string, count: number, firstId: number, figuresOf: Figures): Generator<string> {
  const [, head, sample, rest] = /^(.*)<row r="2">(.*?)<\/row>(<row r="3">.*)$/s.exec(template) ?? [];
  if (sample === undefined) throw new Error('a grid of the workbook has no first product');
  const [idStyle, ...styles] = [...sample.matchAll(/ s="\d+"/g)].map(([style]) => style);
  const starts = styles.map((_, at) => `<c r="${columnName(at + 1)}`);

  let chunk = head!;
  for (let product = 0; product < count; product++) {
    const row = product + 2;
    chunk += `<row r="${row}"><c r="A${row}"${idStyle} t="s"><v>${firstId + product}</v></c>`;
    chunk += figuresOf(product)
      .map((value, at) => `${starts[at]}${row}"${styles[at]}><v>${value}</v></c>`)
      .join('');
    chunk += '</row>';
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk + rest!.replace(/(?<= r="[A-Z]*)3(?=")/g, String(count + 2));
}
