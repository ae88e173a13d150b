import { saysNo } from '../cells/kind-words';
import { anyOf, phraseOf } from '../cells/words';
import { cellError, type Cell, type PlacedCell } from '../table';
import { quoted } from '../../input/fields';

// Each list is English, Portuguese, Spanish, German and French.
const BATCH = `batch(es)? mou?lds? recipes? (cutting_)?patterns? tools? dies? lotes? moldes? receitas? padrao recetas? patron
  charge werkzeug form rezept(ur)? schnittmuster lots? moules? recettes? outil`;
const MACHINE =
  'machine line press extruder work_?cent(er|re) resource maquina linha linea prensa maschine anlage linie ligne presse';
const NAMED = '( (id|no|nr|code|name|number))?';
const whole = (words: string): RegExp => new RegExp(`^((id|codigo|code) (d[eou] )?)?${anyOf(words).source}${NAMED}$`);

/** The fields of a batch beside its rates. The first pattern that fits a header counts. */
const BATCH_FIELDS = {
  id: whole(`${BATCH} id`),
  machine: whole(MACHINE),
  changeoverTime:
    anyOf(String.raw`change_?over set_?up (tempo_de_)?troca (tiempo_de_)?(cambio|preparacion) (um)?rue?stzeit
    (temps_de_)?(changement|reglage)`),
  minRunTime: anyOf(String.raw`min(imum)?_run (tempo|tiempo|corrida)_minim mindestlauf min_laufzeit (duree|temps)_min`),
  mounted: /^(is )?(mounted|installed|montad[oa]|instalad[oa]|gerustet|montiert|eingebaut|montee?)$/,
};

/** What a list of tools or recipes tells besides, in numbers that are no rates. */
const OF_THE_TOOL = new RegExp(
  `^${
    anyOf(String.raw`cavit cavid kavitat empreinte cycle ciclo zyklus tempo_de_ciclo tiempo_de_ciclo temps_de_cycle weight peso
  gewicht poids cost custo coste kosten cout scrap refugo merma ausschuss rebut`).source
  }[a-z ]*$`,
);

export function describesTool(header: Cell): boolean {
  return OF_THE_TOOL.test(phraseOf(header));
}

export type BatchField = keyof typeof BATCH_FIELDS;

export function batchFieldOf(header: Cell | undefined): BatchField | undefined {
  // The corner of a grid may name both of its sides, as in "Batch \ Product".
  const phrase = phraseOf(typeof header === 'string' ? header.split(/[\\/×]/)[0] : header);
  return (Object.keys(BATCH_FIELDS) as BatchField[]).find((field) => BATCH_FIELDS[field].test(phrase));
}

export function readYesOrNo(placed: PlacedCell): boolean {
  if (/^(1|x|y|yes|true|s|sim|si|verdadeiro|verdadero|j|ja|wahr|o|oui|vrai)$/.test(phraseOf(String(placed.cell))))
    return true;
  if (/^[✓✔]/.test(String(placed.cell))) return true;
  if (saysNo(placed.cell)) return false;
  throw cellError(placed, `${quoted(String(placed.cell))} is neither yes nor no`);
}
