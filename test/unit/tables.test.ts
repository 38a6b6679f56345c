import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAfniExtension, writeAfniExtension } from '../../core/formats/tables/afni.ts';
import { writeItksnapTable } from '../../core/formats/tables/itksnap.ts';
import { readLabelTable } from '../../core/formats/tables/read.ts';
import { newLabel } from '../../core/labels/table.ts';

const parse = (text: string | Buffer) => readLabelTable(Buffer.from(text));
const names = (text: string | Buffer) => parse(text).map(({ id, name }) => [id, name]);

describe('a table of ids and names', () => {
  const clean = 'id,name\n1,Noyau caudé\n1001,Ammon’s horn\n';
  const wide = Buffer.from(`\ufeff${clean}`, 'utf16le');

  test.each([
    ['UTF-8', clean],
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16', wide],
    ['UTF-16 without a mark', wide.subarray(2)],
    ['big-endian UTF-16', Buffer.from(wide).swap16()],
    ['Windows-1252', Buffer.from(clean.replace('’', '\x92'), 'latin1')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['semicolons and decimal commas', 'id;name\n1,0;Noyau caudé\n1001,0;Ammon’s horn'],
    ['tabs', clean.replaceAll(',', '\t')],
    ['spaces', clean.replaceAll(',', ' ')],
    ['spaces and quotes', 'id name\n1  "Noyau caudé"\n1001 "Ammon’s horn"'],
    ['no-break spaces', clean.replaceAll(' ', '\u00a0')],
    ['a title and a note', `Our atlas, 2024\n\n${clean}\nDrawn by hand\n`],
    ['no heading', clean.replace('id,name\n', '')],
    ['other columns', 'Name,Size,Index\nNoyau caudé,5,1\nAmmon’s horn,6,"1,001"\nNone,0,0'],
    ["Excel's separator line", `sep=;\n${clean.replaceAll(',', ';')}`],
    ['each line in quotes', '"id,name"\n"1,""Noyau caudé"""\n"1001,Ammon’s horn"'],
    ['Mac Roman', Buffer.from('id,name\r1,Noyau caud\x8e\r1001,Ammon\xd5s horn', 'latin1')],
    ['empty columns and rows', ',id,name,,\n,,,,\n,1,Noyau caudé,,\n,1001,Ammon’s horn,,\n,,,,'],
    ['spaces before quotes', 'id, name\n1, "Noyau caudé"\n1001, "Ammon’s horn"'],
    ['respelled ids', 'id;name\n1E+00;Noyau caudé\n1\u202f001;Ammon’s horn'],
    ['ids from NumPy', 'id,name\n1.000000,Noyau caudé\n1.001000000e+03,Ammon’s horn'],
    ['German headings', 'Bezeichnung;Nr.\nNoyau caudé;1\nAmmon’s horn;1001'],
    ['French headings', 'Numéro;Volume;Nom\n1;5;Noyau caudé\n1001;6;Ammon’s horn'],
    ['"Label" over the ids', 'Label,Region\n1,Noyau caudé\n1001,Ammon’s horn'],
    ['"Label" over the names', 'Label,Value\nNoyau caudé,1\nAmmon’s horn,1001'],
    ['headings in a comment', '# name,size,id\nNoyau caudé,5,1\nAmmon’s horn,6,1001'],
    ['names first and no heading', 'Noyau caudé,1\nAmmon’s horn,1001'],
    ['spaces and no heading', 'Our key\n1 Noyau caudé\n1001 Ammon’s horn'],
    ['colours after spaced names', '1\tNoyau caudé  1 2 3 0\n1001\tAmmon’s horn 4 5 6 0 # new'],
    ["FSLeyes's colours first", '1 0.5 1 0 Noyau caudé\n1001 0 0 1 Ammon’s horn'],
    ['two columns that could be the name', 'id,label,name\n1,Cd,Noyau caudé\n1001,CA,Ammon’s horn'],
  ])('reads the same with %s', (_, text) => {
    expect(names(text)).toEqual([
      [1, 'Noyau caudé'],
      [1001, 'Ammon’s horn'],
    ]);
  });

  test('may have commas in its names where spaces part the cells', () => {
    expect(names('1 putamen, left\n2 putamen, right')).toEqual([
      [1, 'putamen, left'],
      [2, 'putamen, right'],
    ]);
  });

  test('may be a FreeSurfer or Slicer colour table', () => {
    const text = '#No. Label Name: R G B A\n0 Unknown 0 0 0 0\n12  Left-Putamen  236 13 176 0\n';
    expect(parse(text)).toEqual([{ id: 12, name: 'Left-Putamen', colour: '#ec0db0' }]);
  });

  test('keeps its tree when a spreadsheet has respelled the levels', () => {
    const text = 'id;name;First level;Last level\n1;a;1.00E+00;1,0\n2;b;2.00E+00;2,0';
    expect(parse(text)[1]).toEqual({ id: 2, name: 'b', parent: 1, level: 2 });
  });

  const levels = 'Index\tAbbreviation\tFull_Name\tFirst_Level\tLast_Level\n1\ta\tA\t1\t1\n';
  test.each([
    ['one id with two names', 'id,name\n1,a\n1,b', /Id 1 is both "a" and "b"/],
    ['a fractional id', 'id,name\n1,a\n2.5,b\n3,c', /Row 3 has the id "2.5"/],
    ['a bad id in the first row', 'id,name\n-1,a\n2,b', /Row 2 has the id "-1"/],
    ['a bad id in the last row', 'id,name\n1,a\n4294967296,b', /Row 3 has the id/],
    ['a comma that would cut off the side', 'id,name\n12,putamen, left', /Row 2 has more cells/],
    ['a point that may mark thousands', 'id;name\n1.000;a', /Row 2 has the id "1.000"/],
    ['an id that has lost a digit', 'id,name\n1.00E+03,a', /Row 2 has the id/],
    ['a typographic minus', 'id,name\n−1,a\n2,b', /Row 2 has the id "−1"/],
    ['a colour out of range', 'id,name,r,g,b\n1,a,0,300,0', /Row 2 has the colour/],
    ['a circle of parents', 'id,name,parent\n1,a,2\n2,b,1', /id 1 run in a circle/],
    ['a cut-off NIML table', '<VALUE_LABEL_DTABLE ni_dimen="2" >\n"1" "a"\n', /cut off/],
    ['a cut-off point list', '<atlas_point_list >\n<ATLAS_POINT STRUCT="a" VAL="1" />', /cut off/],
    ['a Workbench name without a key', 'a\n1 0 0 0 255\nb\nc\n3 0 0 0 255', /line 3/],
    ['an open quote', 'id,name\n1,a\n2,"b\n3,c\n', /Row 3 .*quot/],
    ['a level that is no number', `${levels}2\tb\tB\tn/a\t2`, /Row 3 .*level/],
    ['unnamed columns', '1,a,b\n2,c,d', /"id" and "name" headings/],
    ['another code page', Buffer.from('id,name\n1,\xd1\xea\xee\xf0', 'latin1'), /Line 2 .*UTF-8/],
    ['mixed encodings', Buffer.from('id,name\n1,\xc3\xa9\n2,\xe9', 'latin1'), /Line 3 .*UTF-8/],
    ['a broken key cell', '1: a (A),2: b (B)\n1: a (A),c', /Row 2, column 2/],
    ['two parents', '1: a,3: c\n2: b,3: c', /two different parents/],
    ['a broken ITK-SNAP row', '1 0 0 0 1 1 1 "a"\n2 0 0 "b"', /Line 2/],
    ['nothing', '', /empty/],
    ['a workbook', 'PK\x03\x04\0\0', /Excel/],
  ])('is refused with %s', (_, text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});

describe('the tables that Earbar writes', () => {
  const labelsNamed = (name: fc.Arbitrary<string>) =>
    fc
      .uniqueArray(fc.tuple(fc.integer({ min: 1, max: 65535 }), name), {
        minLength: 1,
        selector: ([id]) => id,
      })
      .map((rows) => rows.map(([id, text]) => newLabel(id, { name: text })));
  const awkward = fc.constantFrom('<img onerror=x>', '=SUM(A1)', 'a, b; #c', 'é &amp; 🐒');

  test('ITK-SNAP gives back ids, names and colours', async () => {
    await fc.assert(
      fc.property(labelsNamed(fc.oneof(awkward, fc.stringMatching(/^[!#-~]+$/))), (labels) => {
        expect(parse(writeItksnapTable(labels))).toEqual(
          labels.map(({ id, name, colour }) => ({ id, name, colour })),
        );
      }),
    );
  });

  test('ITK-SNAP rows survive quotes and line breaks in a name', () => {
    expect(names(writeItksnapTable([newLabel(3, { name: 'a "b"\nc' })]))).toEqual([[3, "a 'b' c"]]);
  });

  test('the AFNI extension gives back the whole table, whatever the names hold', async () => {
    const long = fc.constant('"🐒\'<\n'.repeat(400));
    await fc.assert(
      fc.property(labelsNamed(fc.oneof(awkward, long, fc.string({ unit: 'binary' }))), (labels) => {
        const read = readAfniExtension([writeAfniExtension({ levels: 3, labels }, 'NMT2')]);
        expect(read).toMatchObject({ entries: labels, levels: 3, space: 'NMT2', own: true });
      }),
    );
  });

  test("AFNI's own attribute holds the names too", () => {
    const labels = [newLabel(4, { name: 'a "b" & <c>' }), newLabel(70000, { name: "d's" })];
    const { code, bytes } = writeAfniExtension({ levels: 1, labels }, '');
    const without = Buffer.from(Buffer.from(bytes).toString().replace('EARBAR_', 'OTHER_'));
    expect(readAfniExtension([{ code, bytes: without }]).entries).toEqual(
      labels.map(({ id, name }) => ({ id, name })),
    );
  });
});
