import type { Cell } from '../table';
import { anyOf, phraseOf } from './words';

// Words for columns that sort rows into kinds, and for the kinds. Each list is English, Portuguese, Spanish, German and French.
const STATUS = anyOf(
  String.raw`\w*status state$ stat$ sts$ sit$ (is_)?active$ ativo$ activo$ aktiv$ actif$ stage situacao situacion estado estatus zustand statut etat situation`,
);
const OF_MONEY = anyOf(String.raw`pay invoic billing credit pagam pago fatur factur zahlung rechnung faktur paiement`);
const UNIT =
  anyOf(String.raw`unit$ units?_of uom u_o_m u_?m$ su$ bun$ unidade?$ unidade?_(de_)?(medida|venda|venta) unid$
  und?$ \w*einheit(en)?(code)?$ \w*einh$ [vb]?me$ vrkme meins unite$ unite_(de_)?(mesure|vente) udm`);
const OTHER_UNIT = anyOf(String.raw`weight volume price business cost peso preco precio gewicht preis poids prix`);
const PACKAGING = anyOf(String.raw`pack(ag|ing|$) embal envase verpackung gebinde conditionnement emballage`);
const MEASURE = anyOf(String.raw`measure$ metric key_figure row(_type)?$ (data|time)_series series$ version scenario
  indicador medida$ cenario versao escenario concepto kennzahl szenario zeile$ mesure$ indicateur`);
const TYPE = anyOf(
  String.raw`type kind$ element tipo \w*typ$ (auftrags|beleg|verkaufsbeleg|bedarfs)?art$ nature auart`,
);
const PLACE = anyOf(String.raw`plant site\b factory facility warehouse whse? location branch company subsidiary machine
  work_?cent production_line line(_id|_name|_code)?$ planta fabrica filial centro armazem deposito estabelecimento
  empresa linha$ maquina almacen bodega sucursal linea$ \w*werks?\b standort lager(ort(code)?)?$ buchungskreis
  linie maschine usine entrepot depot etablissement societe ligne$
  plnt sloc org(ani[sz]ation)?(_code)?$ ship(ping)?_(from|point) division dc$ estab\b unidade_(fabril|produ) delegacion
  wk$ betrieb niederlassung versandstelle agence atelier`);
const ORDER = anyOf(String.raw`order so\b po\b doc reference$ ref$ invoice num(ber)?$ no$ id$ name$ pedido orden ordem
  \w*auftrag \w*beleg bestell vbeln commande cde\b bon\b`);
const PARTY = anyOf(String.raw`customer client (sold|ship|bill|sell)_to partner account cliente \w*kunde debitor`);
const POSITION = anyOf(
  String.raw`item$ line(_no|_number|_num)?$ pos(ition|icao|icion|nr)?$ poste$ linha$ linea$ ligne$`,
);
const REMARK = anyOf(String.raw`note comment remark memo text descri obs nota coment bemerk kommentar notiz bezeichnung
  remarque libelle designation`);

const CALLED_OFF = String.raw`cancel(l?ed|l?ation|ad[oa]s?|amento|acion)? canc cncl cxl void(ed)? rejected deleted withdrawn
  anulad[oa]s? rejeitad[oa] recusad[oa] excluid[oa] eliminad[oa] rechazad[oa] storniert storno abgesagt abgebrochen
  abgelehnt geloscht geloescht annulliert annulee?s? annulation abandonnee? refusee? rejetee? supprimee?`;
const CANCELLED = new RegExp(`${anyOf(CALLED_OFF).source}\\b`);
const NOT_WHOLLY = anyOf(String.raw`no[tn]?\b nothing part pending request nao\b nada parcial solicit pend nicht teil
  kein pas\b rien demande`);
const CANCEL_MARK =
  anyOf(String.raw`(is_)?(cancell?ed|void(ed)?|deleted|rejected)(_(at|on|flag|by|line|order|release))?$ cancel$
  (cancel\w*|reject\w*|deletion)_(reason|flag|indicator) reason_for_(rejection|cancel) cancellation_date rj$ abgru loekz
  cancelad[oa](_em|_el)?$ anulad[oa]$ (motivo|data|fecha)_(d[eoa]l?_)?(recusa|rechazo|cancela|anula|rejeic)
  storniert(_am)?$ storno(grund|kennzeichen|datum)?$ absagegrund loschkennz geloscht$
  annulee?(_le)?$ (motif|date)_d[e]?_(refus|annulation|rejet)`);
const NO = /^(|n|no|nao|nein|non|f|false|falso|falsch|faux|0+|none|null|nan|n a|na)$/;

const NOT_ORDERS = anyOf(String.raw`(\w+_)?(stock|inventory|balance)$ (stock|inventory)_(level|proj|on|cover|target)
  on_hand avail atp\b receipt supply production planned_order purchase cover capacity revenue price shipped delivered
  estoque saldo producao recebimento entradas? compra inventario existencias produccion recepcion disponib cobertura
  \w*bestand \w*zugang zugange produktion planauftr reichweite verfugbar umsatz reception approvisionnement couverture`);
const FORECAST = anyOf(String.raw`forecast fcst budget previs pronostico prognose vorplanung planprimar`);
const DEMAND =
  anyOf(String.raw`demand order sale requirement pedido carteira cartera carnet venda venta necess neces \w*bedarf \w*auftr[a]e?g absatz
  commande vente besoin`);
const NOT_AN_ORDER =
  anyOf(String.raw`return rma\b credit_(memo|note) quot devoluc orcamento cotac abono presupuesto cotizac
  retoure reklamation gutschrift angebot retour avoir devis\b`);

const SAME_UNITS = [
  'pc pcs pce piece pieces ea each unit units un und unid unidade unidades unidad ud uds u pca peca pecas pz pza pieza piezas st stk stck stuck stueck unite unites nos',
  'kg kgs kilo kilos kilogram kilograms kilogramm',
  't to ton tons tonne tonnes tonelada toneladas',
  'pal pl plt pallet pallets palete paletes palet palets pale pales palette paletten palettes',
  'box boxes bx cx caixa caixas cj caja cajas boite',
  'cs case cases ctn car kar krt carton cartons karton kartons colis',
  'dz doz dozen dozens duzia docena dutzend douzaine',
  'pack packs pk pak pacote paquete packung paquet',
  'g gram grams gramm',
  'lb lbs',
  'l lt ltr litre litres liter liters litro litros',
  'm meter meters metre metres metro metros',
  'bag bags sack saco sacos sac sacs',
  'bale bales fd fardo fardos ballen',
  'roll rolls rol rolo rollo rolle rouleau',
].map((names) => names.split(' '));
const UNIT_NAMES = new Map(SAME_UNITS.flatMap((names) => names.map((name) => [name, names[0]!] as const)));

export type ColumnKind = 'status' | 'cancel-mark' | 'unit' | 'measure' | 'type' | 'place' | 'remark' | 'payment';

export function columnKind(header: Cell | undefined): ColumnKind | undefined {
  const phrase = phraseOf(header);
  if (OF_MONEY.test(phrase)) return 'payment';
  if (STATUS.test(phrase)) return 'status';
  if (CANCEL_MARK.test(phrase) && !/\b(qty|quantity|qtde?|cantidad|menge|quantite)\b/.test(phrase))
    return 'cancel-mark';
  if (UNIT.test(phrase)) return OTHER_UNIT.test(phrase) ? 'remark' : 'unit';
  if (MEASURE.test(phrase)) return 'measure';
  if (TYPE.test(phrase)) return 'type';
  if (PLACE.test(phrase) && !PARTY.test(phrase)) return 'place';
  return REMARK.test(phrase) ? 'remark' : undefined;
}

/** A column that tells one order from another, or with `orParty` one customer or line of an order from another. */
export function identifies(header: Cell | undefined, orParty: boolean): boolean {
  const phrase = phraseOf(header);
  if (/\b(date|data|fecha|qty|quantity|value|amount|total|status|type)\b|datum|menge|wert/.test(phrase)) return false;
  if (PARTY.test(phrase) || POSITION.test(phrase)) return orParty;
  return ORDER.test(phrase) && !REMARK.test(phrase) && !PLACE.test(phrase);
}

/** The quantity may count these, or the pieces in them. */
export function namesPackaging(header: Cell | undefined): boolean {
  return PACKAGING.test(phraseOf(header));
}

export function namesParty(header: Cell | undefined): boolean {
  return PARTY.test(phraseOf(header));
}

/** "Cancelled" and "Completely rejected", but not "Partly cancelled". Outside a status column, only the bare word. */
export function saysCancelled(cell: Cell, inStatusColumn: boolean): boolean {
  const phrase = phraseOf(cell);
  // A code may stand before its meaning, as in "9 - Cancelado".
  return (
    CANCELLED.test(phrase) &&
    (inStatusColumn ? !NOT_WHOLLY.test(phrase) : /^(\w{1,2} )?\w+$/.test(phrase) && !NOT_WHOLLY.test(phrase))
  );
}

export function saysNo(cell: Cell): boolean {
  return NO.test(phraseOf(String(cell))) && String(cell).length < 10;
}

/** One name for all spellings of a unit. */
export function unitName(cell: Cell): string | undefined {
  return UNIT_NAMES.get(phraseOf(cell).replace(/ s$/, ''));
}

export function saysDemand(cell: Cell): boolean {
  return DEMAND.test(phraseOf(cell)) || FORECAST.test(phraseOf(cell));
}

/** What a row's kind shows it to be, where that is not an order. */
export function measureOf(cell: Cell): 'supply' | 'forecast' | 'no-order' | undefined {
  const phrase = phraseOf(cell);
  if (/\b(to|for|para|sur|auf) (stock|estoque|lager)/.test(phrase)) return undefined;
  if (NOT_ORDERS.test(phrase)) return 'supply';
  return FORECAST.test(phrase) ? 'forecast' : NOT_AN_ORDER.test(phrase) ? 'no-order' : undefined;
}
