import { readExport, refusalOf, workbook } from './files';

const ORDERS = 'Order,Item,Due date,Qty';

describe('subtotals', () => {
  it.each([
    [
      'no label',
      [ORDERS, '1,P1,2027-01-04,2', '2,P1,2027-01-04,3', ',P1,2027-01-04,5', '3,P2,2027-01-05,7', ',P2,2027-01-05,7'],
    ],
    ['no date', [ORDERS, '1,P1,2027-01-04,2', '2,P1,2027-01-04,3', ',P1,,5', '3,P2,2027-01-05,7', ',P2,,7', ',,,12']],
    [
      'no product',
      [ORDERS, '1,P1,2027-01-04,2', '2,P1,2027-01-04,3', ',,2027-01-04,5', '3,P2,2027-01-05,7', ',,2027-01-05,7'],
    ],
    [
      'the sum above',
      [ORDERS, ',P1,2027-01-04,5', '1,P1,2027-01-04,2', '2,P1,2027-01-04,3', ',P2,2027-01-05,7', '3,P2,2027-01-05,7'],
    ],
    [
      'a word',
      [
        'Kunde;Artikel;Termin;Menge',
        'A;P1;2027-01-04;2',
        'B;P1;2027-01-04;3',
        'Ergebnis;P1;2027-01-04;5',
        'A;P2;2027-01-05;7',
      ],
    ],
    [
      'a name and a word',
      ['Cliente,Produto,Data,Qtd', 'Silva,P1,2027-01-04,5', 'Total Silva,P1,2027-01-04,5', 'Sá,P2,2027-01-05,7'],
    ],
    [
      'a label for the product',
      ['Item,Date,Qty', 'P1,2027-01-04,5', 'Total for P1,2027-01-04,5', 'P2,2027-01-05,7', '* P2,2027-01-05,7'],
    ],
    [
      'sums of money and weight',
      [
        'Beleg;Material;Lieferdatum;Menge;Nettowert;Gewicht',
        '91;P1;2027-01-04;2;10,5;4',
        '92;P1;2027-01-04;3;20;6',
        ';P1;2027-01-04;5;30,5;10',
        '93;P2;2027-01-05;7;9;1',
        ';P2;2027-01-05;7;9;1',
      ],
    ],
    [
      'the order repeated',
      [
        'Commande;Poste;Article;Livraison;Qté',
        'C1;10;P1;2027-01-04;2',
        'C1;20;P1;2027-01-04;3',
        'C1;;P1;2027-01-04;5',
        'C2;10;P2;2027-01-05;7',
        'C2;;P2;2027-01-05;7',
      ],
    ],
    [
      'stars, on two pages',
      [
        ...[
          '23.12.2026    Offene Aufträge    1',
          '-'.repeat(40),
          '|  |Material|Lieferdatum|Beleg|Menge|ME|',
          `|${'-'.repeat(38)}|`,
        ],
        ...[
          '|  |P1|04.01.2027|91|2,000|ST|',
          '|  |P1|04.01.2027|92|3,000|ST|',
          '|* |P1|04.01.2027|  |5,000|ST|',
          '-'.repeat(40),
        ],
        ...['23.12.2026    Offene Aufträge    2', '-'.repeat(40), '|  |Material|Lieferdatum|Beleg|Menge|ME|'],
        ...['|  |P2|05.01.2027|93|7,000|ST|', '|* |P2|05.01.2027|  |7,001|ST|', '|**|  |  |  |12,000|ST|'],
      ],
    ],
    ['a grid', ['Item,Customer,2027-01-04,2027-01-05', 'P1,A,2,', 'P1,B,3,', 'P1,,5,', 'P2,A,,7', 'P2,,,7', ',,5,7']],
    ['dates down', ['Date,P1,P2', '2027-01-04,5,', '2027-01-05,,7', ',5,7']],
  ])('are left out with %s', async (_, file) => {
    expect((await readExport(file, { decimal: 'comma', dateOrder: 'dmy' })).demand).toBe('04 P1 5, 05 P2 7');
  });

  it('are listed with their quantity', async () => {
    const { understood } = await readExport([ORDERS, '1,P1,2027-01-04,2', '2,P2,2027-01-05,3', ',,,5']);

    expect(understood.leftOut).toEqual([
      {
        reason: expect.stringContaining('subtotals'),
        quantity: 5,
        rowCount: 1,
        rows: [4],
        message: understood.skipped[0],
      },
    ]);
  });

  it.each([
    ['nothing else', 'Item,Date,Qty', ['', '', '']],
    ['its own number', 'Item,Date,Qty,Order', [',1', ',2', ',3']],
    ['its own number and no customer', 'Item,Date,Qty,Order,Customer', [',1,A', ',2,A', ',3,']],
    ['a number under an unknown header', 'Item,Date,Qty,Vorgang,Route', [',71,A', ',72,A', ',73,']],
    ['no remark', 'Item,Date,Qty,Note', [',rush', ',call', ',']],
    ['a customer named Total Energies', 'Item,Date,Qty,Customer', [',A', ',B', ',Total Energies']],
  ])('do not include an order that equals a sum and has %s', async (_, header, ends) => {
    const rows = [2, 3, 5].map((quantity, at) => `P1,2027-01-04,${quantity}${ends[at]}`);

    expect((await readExport([header, ...rows])).demand).toBe('04 P1 10');
  });

  it('may be 0, or rounded', async () => {
    const zeros = ['1,P2,2027-01-04,0', ',P2,2027-01-04,0', '2,P2,2027-01-05,0', ',P2,2027-01-05,0'];
    const file = [ORDERS, ...zeros, '3,P1,2027-01-04,0.33', '4,P1,2027-01-04,0.33', ',P1,2027-01-04,0.67'];

    expect((await readExport(file)).demand).toBe('04 P1 0.66');
  });

  it('are asked about where one does not add up', async () => {
    const group = (date: string, sum: number) => [`1,P1,${date},2`, `2,P1,${date},3`, `,P1,${date},${sum}`];
    const file = [
      ORDERS,
      ...['04', '05', '06'].flatMap((day) => group(`2027-01-${day}`, 5)),
      ...group('2027-01-07', 9),
    ];

    expect(await refusalOf(readExport(file))).toMatch(/^row 13: .*is not the sum.*--subtotals/);
  });

  it('are asked about where only one group has one', async () => {
    const file = [
      ORDERS,
      '1,P1,2027-01-04,2',
      '2,P1,2027-01-04,3',
      ',P1,2027-01-04,5',
      '3,P2,2027-01-05,3',
      '4,P2,2027-01-05,4',
    ];

    expect(await refusalOf(readExport(file))).toMatch(
      /^row 4: equals the sum.*"Order".*--subtotals skip or --subtotals count/,
    );
    expect((await readExport(file, { subtotals: 'skip' })).demand).toBe('04 P1 5, 05 P2 7');
    expect((await readExport(file, { subtotals: 'count' })).demand).toBe('04 P1 10, 05 P2 7');
  });
});

describe('labels that stand only once', () => {
  it.each([
    ['in the first line of an order', [ORDERS, 'S1,P1,2027-01-04,5', ',P2,,7', 'S2,P1,2027-01-05,1']],
    ['beside a repeated number', [ORDERS, 'S1,P1,2027-01-04,5', 'S1,P2,,7', 'S2,P1,2027-01-05,1']],
    ['beside a customer', ['Client;Livraison;Article;Qté', 'A;2027-01-04;P1;5', ';;P2;7', 'B;2027-01-05;P1;1']],
    ["in an order's own row", [ORDERS, 'S1,,2027-01-04,', ',P1,,5', ',P2,,7', 'S2,,2027-01-05,', ',P1,,1']],
    ['above a section and a note', [ORDERS, 'S1,,2027-01-04,0', ',P1,,5', ',,,0', ',P2,,7', 'S2,P1,2027-01-05,1']],
    [
      "in a product's own row",
      [',Date,Num,Qty', 'P1,,,', ',2027-01-04,1,5', ',2027-01-05,2,1', 'Total P1,,,6', 'P2,,,', ',2027-01-04,1,7'],
    ],
    [
      'above the sum of a group',
      ['Product,Date,Qty', 'P1,,6', ',2027-01-04,5', ',2027-01-05,1', 'P2,,7', ',2027-01-04,7'],
    ],
    ['in a grid', ['Product,Customer,2027-01-04,2027-01-05', 'P1,A,4,1', ',B,1,', 'P2,A,7,']],
  ])('count for the rows below: %s', async (_, file) => {
    expect((await readExport(file)).demand).toBe('04 P1 5, 04 P2 7, 05 P1 1');
  });

  it("include an order's status", async () => {
    const odoo = [
      'Order,Status,Delivery Date,Product,Qty',
      'S1,Cancelled,2027-01-04,P1,5',
      ',,,P2,7',
      'S2,Sales Order,2027-01-05,P1,1',
    ];
    const shop = [
      'Name,Financial Status,Created at,Lineitem sku,Lineitem quantity,Cancelled at',
      '#1,paid,2027-01-04,P1,5,2027-01-04',
    ];

    expect((await readExport(odoo)).demand).toBe('05 P1 1');
    expect((await readExport([...shop, '#1,,2027-01-04,P2,7,', '#2,paid,2027-01-05,P1,1,'])).demand).toBe('05 P1 1');
  });

  it('include merged cells', async () => {
    const rows = [
      ['Plant', 'Date', 'Item', 'Qty'],
      ['North', '2027-01-04', 'P1', 5],
      [null, null, 'P2', 7],
    ];
    const after = '<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="B2:B3"/></mergeCells>';

    expect((await readExport(workbook([{ rows, after }]), { where: 'Plant=North' })).demand).toBe('04 P1 5, 04 P2 7');
  });

  it.each([
    ['an order of its own', [ORDERS, 'S1,P1,2027-01-04,5', 'S2,P2,,7']],
    ['a line among dated lines', [ORDERS, 'S1,P1,2027-01-04,5', 'S1,P2,,7', 'S1,P1,2027-01-05,1']],
    ['a row with no order', ['Item,Date,Qty,Note', 'P1,2027-01-04,5,rush', 'P2,,7,']],
  ])('give no date to %s unasked', async (_, file) => {
    expect(await refusalOf(readExport(file))).toMatch(/^row 3, .*--skip undated.*--fill-down/);
    expect((await readExport(file, { fillDown: true })).demand).toContain('04 P2 7');
  });

  it('leave the further lines of an undated order undated', async () => {
    const file = [ORDERS, 'S1,P1,2027-01-04,5', 'S2,P1,,1', ',P2,,7'];

    expect(await readExport(file, { skip: 'undated' })).toMatchObject({
      demand: '04 P1 5',
      said: expect.stringContaining('8 in row 3, row 4'),
    });
  });
});

describe('cancelled rows', () => {
  it.each([
    ...[
      'Status,Open,Cancelled',
      'Line status,Backorder,CANCELED',
      'state,sale,cancel',
      'Status,Released,90 - Voided',
      'X1,ok,Cancelled',
    ],
    ...[
      'Rejection status,Nothing rejected,Everything rejected',
      'Status,Partially cancelled,Cancelled',
      'Cancelled,No,Yes',
      'is_deleted,0,1',
    ],
    ...[
      'Reason for rejection,,Z1',
      'Cancelled on,,2027-01-02',
      'Situação,Aberto,Cancelado',
      'Motivo de recusa,,Preço',
      'Estado,Abierto,Anulada',
    ],
    ...[
      'Auftragsstatus,offen,storniert',
      'Absagegrund,,02',
      'Storniert,,X',
      'Statut,En cours,Annulée',
      'État,Confirmé,Refusé',
      'Annulé,FAUX,VRAI',
    ],
  ])('are left out by %s', async (column) => {
    const [header, live, cancelled] = column.split(',');

    const read = await readExport([
      `Date,Item,Qty,${header}`,
      `2027-01-04,P1,5,${live}`,
      `2027-01-05,P1,1700,${cancelled}`,
    ]);

    expect(read.demand).toBe('04 P1 5');
    expect(read.said).toMatch(new RegExp(`1,700 in row 3: cancelled.*${cancelled}`));
  });

  it.each([
    'Cancel date,2027-02-01,2027-02-02',
    'Cancelled,0,3',
    'Payment status,paid,voided',
    'Customer,A,Void',
    'Note,,call if cancelled',
  ])('are not shown by %s', async (column) => {
    const [header, first, second] = column.split(',');
    const file = [`Due date,Item,Qty,${header}`, `2027-01-04,P1,5,${first}`, `2027-01-05,P1,7,${second}`];

    expect((await readExport(file)).demand).toBe('04 P1 5, 05 P1 7');
  });

  it('are a demand of 0, which clears what an earlier export stored', async () => {
    const file = ['Date,Item,Qty,Status', '2027-01-04,P1,5,Open', '2027-01-05,P2,7,Cancelled', ',P1,1,Cancelled'];

    expect((await readExport(file)).days[1]).toEqual({ date: '2027-01-05', demand: { P2: 0 } });
  });

  it('count where a filter names them', async () => {
    const file = ['Date,Item,Qty,Status', '2027-01-04,P1,5,Open', '2027-01-05,P2,7,Cancelled'];

    expect((await readExport(file, { where: 'Status=Open,Cancelled' })).demand).toBe('04 P1 5, 05 P2 7');
  });
});

describe('rows of several kinds', () => {
  it.each([
    ...[
      'Sales Unit,PC,PAL',
      'UOM,EA,CS',
      'Unit of Measure Code,PCS,BOX',
      'UM,UN,CX',
      'Unidad de medida,kg,t',
      'ME,ST,KAR',
      'Unité,pièce,colis',
    ],
    ...[
      'X1,pcs,pallets',
      'Key Figure,Consensus,Statistical',
      'Type,Sales order,Forecast',
      'Document Type,Order,Return Order',
      'Version,1,2',
    ],
    ...[
      'X1,Demand,Supply',
      'Tipo,Pedido,Devolução',
      'Concepto,Demanda,Existencias',
      'X1,Bedarf,Bestand',
      'X1,Prévision,Stock projeté',
    ],
  ])('are not added up under %s', async (column) => {
    const [header, kept, other] = column.split(',');
    const list = [`Date,Item,Qty,${header}`, `2027-01-04,P1,5,${kept}`, `2027-01-05,P1,2,${other}`];
    const grid = [`Item,${header},2027-01-04`, `P1,${kept},5`, `,${other},2`];

    for (const file of [list, grid]) {
      expect(await refusalOf(readExport(file))).toContain(
        `--where "${header}=${kept}" or --where "${header}=${other}"`,
      );
      expect(await readExport(file, { where: `${header}=${kept}` })).toMatchObject({
        demand: '04 P1 5',
        said: expect.stringContaining('2 in row 3'),
      });
    }
  });

  it.each([
    'Unit,PC,pcs',
    'Size,M,L',
    'Vendor,Acme Supply,Bolt Ltd',
    'Order type,Make to stock,Rush',
    'Weight unit,KG,TO',
  ])('are added up under %s', async (column) => {
    const [header, first, second] = column.split(',');
    const file = [`Date,Item,Qty,${header}`, `2027-01-04,P1,5,${first}`, `2027-01-04,P1,2,${second}`];

    expect((await readExport(file)).demand).toBe('04 P1 7');
  });

  it("do not matter for another line's product", async () => {
    const file = ['Date,Item,Qty,Unit', '2027-01-04,P1,5,PC', '2027-01-04,X,1,PC', '2027-01-04,X,1,PAL'];

    expect((await readExport(file)).demand).toContain('04 P1 5');
  });

  it.each([
    'Plant',
    'Plant Code',
    'Shipping Warehouse',
    'Site',
    'Filial',
    'Centro',
    'Almacén',
    'Werk',
    'Lieferwerk',
    'Usine',
    'Dépôt',
  ])('get a note with their quantities under %s', async (header) => {
    const { demand, said } = await readExport([
      `Date,Item,Qty,${header}`,
      '2027-01-04,P1,5,1000',
      '2027-01-04,P1,2,2000',
    ]);

    expect(demand).toBe('04 P1 7');
    expect(said).toContain(
      `("1000", "2000"), and the rows of all were counted (5; 2); keep only some with --where "${header}=1000"`,
    );
  });
});

describe('--where', () => {
  const file = [
    'Date,Item,Qty,Plant,Customer',
    '2027-01-04,P1,1,North,"Acme, Inc"',
    '2027-01-04,P1,2,South,B',
    'soon,P1,x,West,B',
    '2027-01-04,P1,8,,B',
  ];

  it.each([
    [['plant=north'], 1],
    [['Plant=North, South'], 3],
    [['Plant=North', 'Plant=South'], 3],
    [['Plant=North,South', 'Customer=B'], 2],
    [['D!=West'], 11],
    [['Plant='], 8],
    [['Customer=Acme, Inc'], 1],
  ])('%j keeps %d', async (where, total) => {
    expect((await readExport(file, { where })).demand).toBe(`04 P1 ${total}`);
  });

  it('says what a mistyped column or value should have been', async () => {
    expect(await refusalOf(readExport(file, { where: 'Plnt=North' }))).toMatch(
      /names "Plnt", but the columns are "Date", .*"Plant"/,
    );
    expect(await refusalOf(readExport(file, { where: 'Plant=Nrth' }))).toMatch(
      /keeps no row; .*"North", "South", "West"/,
    );
    expect((await readExport(file, { where: 'Plant=North,Suth' })).said).toContain('no row has "Suth"');
  });
});

describe('--skip', () => {
  const withRow = (row: string) => ['Date;Item;Qty', '2027-01-04;P1;5', row];

  it.each([
    '',
    '9999-12-31',
    '31.12.9999',
    '99991231',
    '00.00.0000',
    '00000000',
    '1900-01-01',
    '12/31/2099',
    '2958465',
    'TBD',
    '2027-02-30',
    '#N/A',
  ])('undated leaves out the date %j, which is else refused', async (date) => {
    const file = withRow(`${date};P2;40`);

    expect(await refusalOf(readExport(file))).toMatch(/^row 3, column A: .*--skip undated/);
    expect(await readExport(file, { skip: 'undated' })).toMatchObject({
      demand: '04 P1 5',
      said: 'a quantity of 40 in row 3: no date',
    });
  });

  it('undated does not settle a date that can be read in two ways', async () => {
    expect(await refusalOf(readExport(withRow('03/04/2027;P2;40'), { skip: 'undated' }))).toContain('--date-order');
  });

  it('negative leaves out a return, which is else refused', async () => {
    const file = withRow('2027-01-04;P1;3-');

    expect(await refusalOf(readExport(file))).toMatch(/^row 3, column C: .*--skip negative/);
    expect(await readExport(file, { skip: 'negative' })).toMatchObject({
      demand: '04 P1 5',
      said: 'a quantity of -3 in row 3: negative',
    });
  });

  it.each([
    [withRow('2027-01-05;X;40')],
    [withRow('2027-01-05;;40')],
    [['Date;P1;X', '2027-01-04;5;40']],
    [['Item;2027-01-04', 'P1;5', 'X;40']],
  ])('unknown leaves out other products of %j', async (file) => {
    const { days, said } = await readExport(file, { skip: 'unknown' });

    expect(days).toEqual([{ date: '2027-01-04', demand: { P1: 5 } }]);
    expect(said).toContain('a quantity of 40 in row');
  });

  it.each(['2027-01-04;Voucher;-1', ';Freight;1', ';P2;0', '2027-01-04;;0'])('is not needed for %s', async (row) => {
    expect(await readExport(withRow(row))).toMatchObject({
      demand: '04 P1 5',
      said: expect.stringContaining('in row 3'),
    });
  });

  it('says what was left out when nothing is left', async () => {
    const file = ['Date;Item;Qty', '2027-01-04;X;5'];

    expect(await refusalOf(readExport(file, { skip: 'unknown' }))).toMatch(
      /no demand.*5 in row 2: products that the line does not have/,
    );
  });
});
