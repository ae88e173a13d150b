import type { Cell } from '../table';

const LONGEST_HEADER = 80;

/** Lower case, without accents or punctuation: "Código_Produto" and "codigoProduto" become "codigo produto". */
export function plainWords(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll}{2})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

const LINKS = wordSet('de do da del du des d la le of the per por pro par in em en');

/** A header's words, without a unit in brackets and without words that only link others. */
export function headerWords(cell: Cell): string[] {
  if (typeof cell === 'number' || cell.length > LONGEST_HEADER) return [];
  const words = plainWords(cell.replace(/\(.*?\)|\[.*?\]/g, ' ')).split(' ');
  return words.filter((word) => word !== '' && !LINKS.has(word));
}

/** All of a header as plain words, brackets included. Databases glue words together, as in ORDERDATE and QTYOPEN. */
export function phraseOf(cell: Cell | undefined): string {
  if (typeof cell !== 'string' || cell.length > LONGEST_HEADER) return '';
  return plainWords(cell)
    .replace(/(?<=\p{L}{3})(?<!vali|candi|man)(date|qty|quantity|status)\b/gu, ' $1')
    .replace(/\b(qty|quantity|date)(?=\p{L}{3})/gu, '$1 ');
}

/** A test for any of these patterns, which white space separates. Each starts a word, and _ stands for a space. */
export function anyOf(patterns: string): RegExp {
  return new RegExp(`\\b(${patterns.trim().split(/\s+/).join('|').replaceAll('_', ' ')})`);
}

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

// Each list is English, Portuguese, Spanish, German and French.
const DATE = wordSet('date dates dt data datas fecha fechas fec datum dat edatu vdatu eindt lfdat bdter');
const DAY = wordSet('day days dia dias tag jour period periodo periode termin liefertermin liefertag timestamp due');
const DEADLINE = wordSet('deadline prazo entrega plazo frist lieferfrist echeance livraison delai');
const PERIOD = wordSet('week month semana mes woche kw kalenderwoche monat semaine mois');
const PRODUCT = wordSet(`product products item items sku skus article articles material part produto produtos artigo
  producto productos articulo produkt produkte artikel produit produits productid itemid productcode itemcode matnr
  artikelnummer artikelnr produktnummer produktnr materialnummer materialnr
  itemno itemnumber partno partnumber stockcode codprod codproduto codart codigoproduto teilenummer sachnummer`);
const CODE = wordSet('id code number no nr num n ref reference cod codigo numero referencia nummer art');
const NAME = wordSet('name nome nombre nom produktname artikelname');
// What stands before the product in "Order Lines/Product/Internal Reference" and "Lineitem sku".
const ORDER_LINE = wordSet(`order line lines lineitem internal variant linha linhas pedido interna linea lineas
  auftragszeilen auftragspositionen interne ligne lignes commande`);
export const QUANTITY =
  wordSet(`quantity quantities qty demand quantidade quantidades qtd qtde quant demanda procura cantidad
  cantidades cant menge bedarf nachfrage quantite quantites qte qtes demande kwmeng wmeng qtdven qnt qntd qtdade ctd mge`);
export const AMOUNT = wordSet(`units amount volume orders ordered forecast pieces pcs unidades pedidos previsao volumen
  prevision anzahl stuck stueck stuckzahl absatz bestellt unites commandes besoin`);
const TOTAL = wordSet(`total totals sum subtotal totais soma totales suma summe gesamt gesamtsumme gesamtergebnis
  zwischensumme insgesamt ergebnis totaux somme subtotals subtotais subtotales summen result resultado resultat
  zwischenergebnis teilergebnis teilsumme endsumme tagessumme wochensumme monatssumme artikelsumme kundensumme
  ubertrag cumul`);
const WITH_TOTAL = wordSet('grand sub sous geral general generale all overall row column');
const AVERAGES = 'average avg mean media promedio mittelwert durchschnitt moyenne';
const AVERAGE = wordSet(AVERAGES);
const ASIDE =
  wordSet(`week weekday wk cw month year quarter semana mes ano woche kw wochentag monat jahr semaine mois annee
  note notes comment comments remark remarks obs observacao observacoes nota notas comentario comentarios observaciones
  bemerkung bemerkungen kommentar notiz remarque remarques commentaire customer cliente kunde client order pedido auftrag
  commande price preco precio preis prix index unnamed ${AVERAGES}`);

/** How surely a header names a role: 0 not at all, 1 perhaps, 2 in a phrase, 3 outright. */
export type Fit = (words: string[], header: Cell) => number;

export const fitsDate = (words: string[]): number => {
  if (words.some((word) => DATE.has(word) || word.endsWith('datum'))) return words.length === 1 ? 3 : 2;
  if (words.some((word) => /.{3}(?<!vali|candi|man)date$|.termin$/.test(word))) return 2;
  return words.length === 1 && [DAY, DEADLINE, PERIOD].some((list) => list.has(words[0]!)) ? 1 : 0;
};

export const fitsProduct = (words: string[]): number => {
  // "Product A" heads one product's quantities, so every word must belong.
  const own = words.filter((word) => !ORDER_LINE.has(word));
  if (own.length === 0 || !own.every((word) => PRODUCT.has(word) || CODE.has(word) || NAME.has(word))) return 0;
  const products = own.filter((word) => PRODUCT.has(word) || word === 'art');
  // "Order no" and "Order item" number the order and its lines.
  if (own.length < words.length && products.every((word) => word === 'item')) return 0;
  if (products.length === 0) return 1;
  return own.some((word) => NAME.has(word)) ? 2 : 3;
};

/** "Total", "Grand total", "Total week 2", but not the product "Total Care". */
export function isTotal(words: string[]): boolean {
  const lists = [TOTAL, WITH_TOTAL, QUANTITY, AMOUNT, ASIDE, DAY, PRODUCT];
  return mentionsTotal(words) && words.every((word) => /^\d\d?$/.test(word) || lists.some((list) => list.has(word)));
}

export function mentionsTotal(words: string[]): boolean {
  return words.some((word) => TOTAL.has(word));
}

export function isAverage(words: string[]): boolean {
  return words.length === 1 && AVERAGE.has(words[0]!);
}

/** "Amount (EUR)". It takes the cell, as a header's words leave out what stands in brackets. */
export function namesMoney(cell: Cell | undefined): boolean {
  return /\p{Sc}|\b(USD|EUR|euros?|dollars?|reais|GBP|BRL|CHF|MXN|CAD|INR|AUD|JPY|CNY|ARS|CLP|COP|LCY)\b/iu.test(
    String(cell),
  );
}

/** A column that stands beside the demand and may hold numbers: "Week", "Order no", "Price". */
export function isAside(words: string[]): boolean {
  const telling = words.filter((word) => !/^\d+$/.test(word) && !CODE.has(word));
  return telling.length > 0 && telling.every((word) => ASIDE.has(word) || DAY.has(word));
}

/** A lone cell that reads like a footnote rather than an id: "Source: ERP", "Page 1 of 2", "(2 rows)", "***". */
export function isRemark(cell: Cell): boolean {
  return /^[#*]|:|(\s\S+){3}|^\(.*\)$|^[\p{P}\p{Sk}=\s]+$/u.test(String(cell).slice(0, LONGEST_HEADER));
}
