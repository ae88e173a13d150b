import { raw, readExport, refusalOf, STYLE, workbook } from './files';

describe.each([['P1', 'P2'], undefined].map((knownProducts) => ({ knownProducts })))(
  'for products $knownProducts',
  (line) => {
    it.each([
      ...[
        'Date;Delivery Date',
        'Order Date;Due Date',
        'Order Date;Deadline',
        'Created on;Ship by',
        'ORDERDATE;REQUIREDDATE',
      ],
      ...[
        'Document Date;Req.dlv.dt',
        'Posting Date;Shipment Date',
        'Date;Need By',
        'order_date;commitment_date',
        'ERDAT;EDATU',
      ],
      ...[
        'Date (order);Date (delivery)',
        'Actual delivery date;Requested date',
        'Goods issue date;Delivery date',
        'Invoice date;Date',
      ],
      ...[
        'Data;Data de entrega',
        'DT Emissao;Entrega',
        'Data do pedido;Prazo',
        'Emissão;Prev. Faturamento',
        'Data;Dt. Necessidade',
      ],
      ...[
        'Fecha;Fecha de entrega',
        'Fecha del pedido;Fecha límite',
        'F. Pedido;F. Entrega',
        'Fecha emisión;Fecha compromiso',
      ],
      ...[
        'Datum;Liefertermin',
        'Belegdatum;Wunschlieferdatum',
        'Auftragsdatum;Fällig am',
        'Bestelldatum;Termin',
        'Datum;Bedarfstermin',
      ],
      ...['Date;Date de livraison', 'Date de commande;Échéance', 'Date cde;Délai', 'Date de création;Date souhaitée'],
    ])('takes the second date of %s', async (headers) => {
      const [first, second] = headers.split(';');
      const files = [
        [`${first};${second};Product;Qty`, '2027-01-02;2027-01-08;P1;5', '2027-01-03;2027-01-09;P2;7'],
        [`Product;${second};Qty;${first}`, 'P1;2027-01-08;5;2027-01-02', 'P2;2027-01-09;7;2027-01-03'],
      ];

      for (const file of files) expect((await readExport(file, line)).demand).toBe('08 P1 5, 09 P2 7');
    });

    it.each([
      ...[
        'Qty;Open Qty',
        'Quantity;Outstanding Quantity',
        'Order Quantity;Qty. to Ship',
        'Ordered;Remaining',
        'Qty;Qty (open)',
      ],
      ...[
        'Qty. to Ship;Outstanding Qty',
        'QTYORDERED;QTYOPEN',
        'Quantity;Quantity not yet shipped',
        'Ordered qty;Balance qty',
      ],
      ...[
        'Quantidade;Qtd. Pendente',
        'Qtde pedida;Qtde a entregar',
        'Quantidade;Em aberto',
        'Cantidad;Cant. pendiente',
      ],
      ...[
        'Cantidad pedida;Por entregar',
        'Menge;Offene Menge',
        'Auftragsmenge;Restmenge',
        'Bestellmenge;Noch zu liefern',
      ],
      ...['Quantité;Qté restante', 'Qté commandée;Reste à livrer', 'Quantité;Reliquat'],
      ...[
        'Amount;Units Sold',
        'Amount;Cases',
        'Order Amount;Ordered',
        'Demand value;Pcs',
        'Valor;Peças',
        'Importe;Uds',
      ],
      ...[
        'Betrag;Stück',
        'Montant;Colis',
        'Qty per pallet;Qty ordered',
        'Qty to invoice;Order qty',
        'Reserved Quantity;Sales qty',
      ],
    ])('takes the second quantity of %s', async (headers) => {
      const file = [`Date;Product;${headers}`, '2027-01-04;P1;9;5', '2027-01-05;P2;7;7'];

      expect((await readExport(file, line)).demand).toBe('04 P1 5, 05 P2 7');
    });

    it.each([
      [
        'Date;Product;Requested date;Promised date;Qty',
        '2027-01-01;P1;2027-01-04;2027-01-05;5',
        /column C.*column D.*--date-column/,
      ],
      ['Order date;Product;Rampe;Qty', '2027-01-01;P1;2027-01-04;5', /column A.*column C.*--date-column/],
      ['Date;Product;Qty;Backordered', '2027-01-04;P1;5;2', /column C.*column D.*--quantity-column/],
      ['Date;Product;Qty;Balance', '2027-01-04;P1;5;2', /column C.*column D.*--quantity-column/],
      ['Date;Product;Amount;Rolls', '2027-01-04;P1;50;2', /column C.*column D.*--quantity-column/],
      ['Date;Product;Unit price;Amount', '2027-01-04;P1;5;20', /--quantity-column/],
    ])('asks under %s', async (header, row, question) => {
      expect(await refusalOf(readExport([header, row], line))).toMatch(question);
    });

    it.each([
      ['two due dates that agree', ['Requested date;Promised date;Product;Qty', '2027-01-04;2027-01-04;P1;5'], /^/],
      [
        'a balance that is the rest',
        ['Data;Produto;Qtde;Entregue;Saldo', '2027-01-04;P1;9;4;5'],
        /"Qtde"\) was not read/,
      ],
      ['a balance that is money', ['Date;Item;Qty;Open Balance', '2027-01-04;P1;5;62.50'], /"Open Balance"/],
      [
        'an empty due date',
        ['Order date;Delivery date;Item;Qty', '2027-01-04;;P1;5'],
        /"Delivery date"\) holds no dates/,
      ],
      ['an empty open quantity', ['Date;Item;Qty;Open qty', '2027-01-04;P1;5;'], /^/],
      ['a lone amount', ['Date;Item;Amount', '2027-01-04;P1;5'], /may hold money/],
      ['what was delivered', ['Date;Item;Qty;Qty shipped', '2027-01-04;P1;5;2'], /holds 2, .*--delivered-column/],
      ["SAP's item number", ['Sales Document;Item;Material;Deliv.date;Order Qty', '4711;10;P1;2027-01-04;5'], /^/],
      ['paths', ['Delivery Date;Order Lines/Product/Internal Reference;Order Lines/Quantity', '2027-01-04;P1;5'], /^/],
      ['an order number like a date', ['Order no;Order date;Item;Qty', '20270101;2027-01-04;P1;5'], /^/],
    ])('reads a file with %s', async (_, file, said) => {
      expect(await readExport(file, line)).toMatchObject({ demand: '04 P1 5', said: expect.stringMatching(said) });
    });

    it('finds a due date that the first rows leave empty', async () => {
      const rows = [...Array(80).fill('2027-01-01;00.00.0000;P1;0'), '2027-01-01;2027-01-08;P1;5'];

      expect((await readExport(['Belegdatum;Lieferdatum;Material;Menge', ...rows], line)).demand).toBe('08 P1 5');
    });

    it.each([STYLE.dollars, STYLE.euros, STYLE.accounting])('knows money by the cell format %s', async (style) => {
      const money = raw(style, '<v>1250</v>');
      const sheet = (...rows: unknown[][]) => workbook([{ rows: rows as never }]);

      const both = sheet(
        ['Date', 'Product', 'Orders', 'Cartons'],
        ['2027-01-04', 'P1', money, raw(STYLE.padded, '<v>5</v>')],
      );
      const alone = sheet(['Date', 'Product', 'Amount'], ['2027-01-04', 'P1', money]);

      expect((await readExport(both, line)).demand).toBe('04 P1 5');
      expect(await refusalOf(readExport(alone, line))).toContain('--quantity-column');
    });

    it.each([
      [
        'Parameters',
        [
          ['Setting', 'Value'],
          ['Start', '2027-01-04'],
          ['Shifts', 2],
        ],
      ],
      [
        'Sheet2',
        [
          ['Plant', 'North'],
          ['Printed', '2027-01-04'],
          ['Shifts', 2],
        ],
      ],
      [
        'Kalender',
        [
          ['Datum', 'Stunden'],
          ['2027-01-04', 16],
        ],
      ],
      [
        'Estoque',
        [
          ['Data', 'Produto', 'Quantidade'],
          ['2027-01-04', 'P1', 900],
        ],
      ],
    ])('does not take the sheet %s for demand', async (name, rows) => {
      const orders = {
        name: 'Export',
        rows: [
          ['Item', 'Due', 'Qty'],
          ['P1', '2027-01-04', 5],
        ],
      };

      expect((await readExport(workbook([{ name, rows }, orders]), line)).demand).toBe('04 P1 5');
    });

    it('finds no demand in settings alone', async () => {
      const file = ['Name,Value', 'unit,kg', 'today,2027-01-04', 'shifts,2'];

      expect(await refusalOf(readExport(file, line))).toMatch(/no table of demand/);
    });
  },
);

it('takes off what was delivered when asked to, and never more than the order', async () => {
  const file = ['Date,Item,Qty,Delivered', '2027-01-04,P1,5,2', '2027-01-04,P1,1,4', '2027-01-05,P2,7,'];

  const { demand, said, understood } = await readExport(file, { deliveredColumn: 'Delivered' });

  expect(demand).toBe('04 P1 3, 05 P2 7');
  expect(said).toContain('a quantity of 3 in row 2, row 3: delivered already');
  expect(understood.columns.delivered).toEqual({ letter: 'D', header: 'Delivered' });
});

it("finds the line's products far down the export of a whole plant, and in Odoo's labels", async () => {
  const others = Array.from({ length: 90 }, (_, at) => `2027-01-04,Bag ${at},X${at},1`);
  const file = ['Date,Product,Product code,Qty', ...others, '2027-01-04,Blue bag,[P1] Blue bag,5'];

  expect((await readExport(file, { skip: 'unknown' })).demand).toBe('04 P1 5');
});

it('names a web archive', async () => {
  const file = ['MIME-Version: 1.0', 'Content-Type: multipart/related; boundary="x"', '', '--x'];

  expect(await refusalOf(readExport(file))).toMatch(/web archive \(MHTML\).*save it as xlsx/);
});
