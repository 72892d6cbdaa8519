// Lays out the page from its JSON. All text goes in through textContent.

function card(block) {
  const figure = element('figure');
  figure.append(element('figcaption', '', block.title));
  if (block.note) figure.append(element('div', 'note', block.note));
  return figure;
}

function table(block) {
  const figure = card(block);
  figure.classList.toggle('wide', block.columns.length > 5 || block.items.some((row) => row.join('').length > 64));
  figure.classList.toggle('long', block.items.length > 16);
  const grid = element('table');
  const style = (column) => (block.items.every((row) => typeof row[column] !== 'string') ? 'number' : '');
  const styles = block.columns.map((_, column) => style(column));
  grid.createTHead().insertRow().append(...block.columns.map((name, column) => element('th', styles[column], name)));
  const body = grid.createTBody();
  block.items.forEach((row) => body.insertRow().append(...row.map((cell, column) => element('td', styles[column], format(cell)))));
  if (block.items.length > 16) {
    const search = Object.assign(element('input'), {type: 'search', placeholder: 'Search', ariaLabel: `Search ${block.title}`});
    search.oninput = () => {
      const words = search.value.toLowerCase().split(/\s+/);
      for (const row of body.rows) row.hidden = !words.every((word) => [...row.cells].some((cell) => cell.textContent.toLowerCase().includes(word)));
    };
    figure.appendChild(element('div', 'controls')).append(search);
  }
  figure.appendChild(element('div', 'rows')).append(grid);
  return figure;
}

function logSwitch(label, key, view, draw) {
  const box = Object.assign(element('input'), {type: 'checkbox', checked: view[key]});
  box.onchange = () => {
    view[key] = box.checked;
    draw();
  };
  const wrapper = element('label');
  wrapper.append(box, ` ${label}`);
  return wrapper;
}

function legend(entries, view, draw) {
  const list = element('div', 'legend');
  entries.forEach((index, name) => {
    const button = element('button');
    const swatch = element('i');
    Object.assign(swatch.style, {borderColor: colour(index), borderTopStyle: index >= PALETTE.length ? 'dotted' : 'solid'});
    button.append(swatch, name);
    button.onclick = () => {
      if (!view.hidden.delete(name)) view.hidden.add(name);
      button.ariaPressed = !view.hidden.has(name);
      draw();
    };
    list.append(button);
  });
  return list;
}

// The page's legend is not part of the canvas, so the image gets one of its own.
function download(chart, block, option, draw) {
  chart.setOption({title: {text: block.title, textStyle: {fontSize: 14}}, legend: {show: true, top: 22, textStyle: {fontSize: 10}}, grid: {...option.grid, top: 84}});
  const link = Object.assign(element('a'), {download: `${block.title}.png`, href: chart.getDataURL({pixelRatio: 2, backgroundColor: '#fff'})});
  link.click();
  draw();
}

function chart(block) {
  const figure = card(block);
  const isMap = block.type === 'map';
  const points = isMap ? [] : block.items.flatMap((series) => series.data);
  const allows = (column) => points.some((point) => point[column] > 0) && points.every((point) => point[column] >= 0);
  const view = {logX: !!block.logX && allows(0), logY: !!block.logY && allows(1), hidden: new Set()};
  const canvas = Object.assign(element('div', 'chart'), {role: 'img', ariaLabel: block.title});
  const option = () => (isMap ? mapOption : chartOption)(block, view);
  let drawn;
  const draw = () => {
    drawn ??= echarts.init(canvas);
    drawn.setOption(option(), true);
  };
  const controls = figure.appendChild(element('div', 'controls'));
  if (!block.categories && allows(0)) controls.append(logSwitch('log x', 'logX', view, draw));
  if (allows(1)) controls.append(logSwitch('log y', 'logY', view, draw));
  controls.appendChild(element('button', '', 'Save image')).onclick = () => download(drawn, block, option(), draw);
  figure.append(canvas);
  const entries = new Map(isMap ? mapLabels(block).map((label, index) => [label, mapColour(block, index)]) : block.items.map((series) => [series.name, series.colour]));
  if (block.legend !== false) figure.append(legend(entries, view, draw));
  canvas.refresh = () => canvas.checkVisibility?.() !== false && canvas.clientWidth > 0 && (drawn ? drawn.resize() : draw());
  return figure;
}

// Maps of a network's controls. Each is drawn again when the reader picks another control or buffer.
function policy(block) {
  return block.controls.slice(0, 3).map((_, first) => {
    const picked = {control: first, x: block.axes[first][0], y: block.axes[first][1]};
    const choices = element('div', 'controls');
    let figure;
    const draw = () => {
      const next = chart(controlBlock(block, picked));
      next.querySelector('.controls').before(choices);
      figure?.replaceWith(next);
      figure = next;
      figure.querySelector('.chart').refresh();
    };
    for (const [key, label, names] of [['control', 'show', block.controls], ['x', 'across', block.buffers], ['y', 'up', block.buffers]]) {
      if (names.length < 2) continue;
      const list = element('select');
      list.append(...names.map((name, index) => new Option(name, index, false, index === picked[key])));
      list.onchange = () => {
        const before = picked[key];
        picked[key] = Number(list.value);
        const other = {x: 'y', y: 'x'}[key];
        if (picked[other] === picked[key]) choices.querySelector(`[name=${other}]`).value = picked[other] = before;
        draw();
      };
      choices.appendChild(element('label', '', `${label} `)).append(Object.assign(list, {name: key}));
    }
    draw();
    return figure;
  });
}

function paragraph(block) {
  const node = element('p', block.type);
  if (block.label) node.append(element('strong', '', block.label));
  node.append(element('span', '', block.text));
  return node;
}

function section(block, depth) {
  const node = element(block.folded ? 'details' : 'section');
  const heading = element(`h${Math.min(depth, 3)}`, '', block.title);
  (block.folded ? node.appendChild(element('summary')) : node).append(heading);
  for (const child of block.items) {
    const figure = {table, chart, map: chart, policy}[child.type];
    if (figure) {
      if (node.lastChild.className !== 'cards') node.append(element('div', 'cards'));
      node.lastChild.append(...[figure(child)].flat());
    } else {
      node.append(child.type === 'section' ? section(child, depth + 1) : paragraph(child));
    }
  }
  return node;
}

const report = JSON.parse(document.getElementById('report').textContent);
function refresh() {
  // A table that does not fit its card gets the whole row.
  document.querySelectorAll('.rows').forEach((rows) => rows.scrollWidth > rows.clientWidth && rows.parentNode.classList.add('wide'));
  document.querySelectorAll('.chart').forEach((canvas) => canvas.refresh());
}
document.title = `${report.title} – Monro`;
document.querySelector('main').append(section(report, 1));
refresh();
addEventListener('resize', refresh);
addEventListener('toggle', refresh, true);
