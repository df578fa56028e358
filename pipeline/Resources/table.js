'use strict';

// The page of a table of bounds. This file is joined to report.js, whose helpers it calls. The chosen cell is in the address, as cell=17.
const range = ({ lower, upper }) => (lower === upper ? `${lower}` : `${lower}–${upper}`);
const cellName = cell => `${cell.map} over F${cell.field}`;

// A bound that is better than the published one is underlined, so that a cell shows on which side it gains.
function provedRange({ lower, upper, published }) {
  const bound = (value, isBetter) => html(isBetter ? 'u' : 'span', {}, `${value}`);
  const [raised, lowered] = [lower > published?.lower, upper < published?.upper];
  return lower === upper ? bound(lower, raised || lowered) : [bound(lower, raised), '–', bound(upper, lowered)];
}

function tableEntry(cell, index, isChosen) {
  const published = cell.published ? range(cell.published) : 'none';
  const isDoubted = !['verified', 'computed'].includes(cell.audit);
  const anchor = link({ cell: isChosen ? '' : index }, [
    html('b', {}, html('i', {}, cell.mark), provedRange(cell)),
    html('small', {}, published),
    isDoubted ? html('small', { class: `doubt ${cell.audit}` }, cell.audit) : null,
  ], isChosen);
  const label = `${cellName(cell)}: proved ${range(cell)}, published ${published}, ${cell.standing}`;
  return html('td', { class: `cell ${cell.standing}` }, fill(anchor, { title: label, 'aria-label': label }, []));
}

function cellDetail(cell) {
  const hash = text => html('span', { class: 'hash' }, text);
  const copy = (text, file) => html('code', {}, `bilrank show ${text.slice(0, 12)} --out ${file}`);
  const { published } = cell;
  const facts = [
    ['Lower bound', [`${cell.lower}: ${cell.lowerBy}`]],
    ['Proof', cell.proof
      ? [hash(cell.proof), ` (${cell.proofSize}, refereed)`, copy(cell.proof, 'cell.proof')]
      : ['None: this bound is by a theorem, and has not been through the referee.']],
    ['Upper bound', [`${cell.upper}: ${cell.upperBy}`]],
    ['Formula', cell.formula && [hash(cell.formula), copy(cell.formula, 'cell.formula')]],
    ['Published', published
      ? [`at least ${published.lower} (${published.lowerSource}), at most ${published.upper} (${published.upperSource})`]
      : ['No range is on file.']],
    ['Cost', [`${cell.cost} of one core`]],
    ['Next step', cell.lower < cell.upper && [cell.next ? `To prove ${cell.next}, on one core` : 'There is no estimate.']],
    ['Audit', [`${cell.audit}: ${AUDIT[cell.audit]}`]],
  ];
  return html('div', { class: 'card', id: 'cell' },
    html('h3', {}, `${cellName(cell)}: rank ${range(cell)} `,
      html('span', { class: `badge ${cell.standing}` }, `${cell.mark} ${cell.standing}`)),
    cell.comparison && html('p', {}, cell.comparison),
    html('dl', {}, facts.filter(([, text]) => text).map(([term, text]) => [html('dt', {}, term), html('dd', {}, text)])),
    cell.products && html('p', {}, 'A row is a product: the combination of the a, times that of the b, added to the outputs c.',
      cell.field > 10 ? ' The digits are hexadecimal.' : null),
    html('div', { class: 'cards' },
      cell.products?.length > 0 ? html('div', { class: 'scroll' }, formulaPicture(cell.products, cell.field)) : null,
      cell.explanation && html('pre', { class: 'scroll' }, cell.explanation)),
    stageGraph(cell.graph, cell.map));
}

function familyGrid({ title, maps, lines }, cells, chosen) {
  const entry = index => (index === null ? html('td', {}) : tableEntry(cells[index], index, index === chosen));
  const line = it => html('tr', {}, html('th', { scope: 'row' }, `F${it.field}`), it.cells.map(entry));
  const head = html('tr', {}, html('td', {}), maps.map(map => html('th', { scope: 'col' }, map)));
  return [
    html('h3', {}, title),
    html('div', { class: 'scroll' }, html('table', { class: 'bounds' }, html('thead', {}, head), html('tbody', {}, lines.map(line)))),
    lines.some(it => it.cells.includes(chosen)) ? cellDetail(cells[chosen]) : null,
  ];
}

function tablePage({ name, table }) {
  const chosen = parseInt(view().get('cell'), 10);
  const key = ({ standing, mark, count, meaning }) =>
    html('li', {}, html('span', { class: `badge ${standing}` }, `${mark} ${grouped(count)} ${standing}`), html('span', {}, meaning));
  return [
    html('h2', {}, name),
    html('p', {}, html('strong', {}, table.summary), table.tallies.map(text => [html('br', {}), text])),
    html('ul', { class: 'legend' }, table.legend.map(key)),
    html('p', {}, 'A cell has the range that is proved here, above the published one. ',
      'An underlined bound is not in the tables that we know. Choose a cell to see its formula, its proof and its cost.'),
    table.grids.map(it => familyGrid(it, table.cells, chosen)),
    html('p', { class: 'credit' }, table.credit),
  ];
}

// Drawing the page anew loses the focus and the sideways scrolling of the grids.
function revealCell() {
  document.querySelector('.cell .chosen')?.focus();
  document.querySelector('#cell dl')?.scrollIntoView({ block: 'nearest' });
}
