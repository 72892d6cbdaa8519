'use strict';
// Turns the page's chart and map blocks into ECharts options.

// Okabe and Ito's palette, with a darker yellow. Further series repeat it with dotted lines.
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#8c8400'];
const RAMP = ['#e8f1f8', '#b3d3e8', '#6fadd3', '#2b85bd', '#004a78'];
const colour = (index) => (typeof index === 'string' ? index : index < 0 ? '#777777' : PALETTE[index % PALETTE.length]);

function element(tag, className, text) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  if (text !== undefined) node.textContent = text;
  return node;
}

function format(value, digits = 7) {
  if (value === null || value === undefined) return '–';
  if (typeof value !== 'number') return value;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) return Number(value.toPrecision(digits)).toExponential();
  return value.toLocaleString('en-US', {maximumSignificantDigits: Math.max(digits, Math.ceil(Math.log10(size + 1)))});
}

function tick(value) {
  return Math.abs(value) >= 1e4 && Number(value.toPrecision(3)) === value
    ? value.toLocaleString('en-US', {notation: 'compact', maximumSignificantDigits: 3}) : format(value);
}

// A tooltip is built from nodes, so a label is never read as markup.
function tooltip(lines) {
  const box = element('div');
  lines.forEach((line) => box.append(element('div', '', line)));
  return box;
}

function axis(name, categories, log, vertical) {
  return {
    name, nameLocation: vertical ? 'end' : 'middle', nameGap: vertical ? 14 : 30, scale: true, data: categories,
    nameTextStyle: {color: '#1c2430', align: vertical ? 'left' : 'center'},
    type: categories ? 'category' : log ? 'log' : 'value',
    axisLine: {onZero: false},
    axisLabel: categories ? {width: 130, overflow: 'truncate'} : {formatter: tick, hideOverlap: true},
  };
}

function frame(xAxis, yAxis, series, describe) {
  // Long names for a few places are turned aside, and the axis's own name makes way.
  const names = xAxis.data ?? [];
  if (names.length <= 16 && names.join('').length > 36) {
    Object.assign(xAxis.axisLabel, {rotate: 35, interval: 0});
    xAxis.nameGap = 20 + Math.min(75, 3.6 * Math.max(...names.map((name) => name.length)));
  }
  return {
    animation: false, xAxis, yAxis, series, legend: {show: false},
    grid: {left: 12, right: 20, top: 32, bottom: 26, containLabel: true},
    tooltip: {confine: true, trigger: 'item', formatter: (point) => tooltip(describe(point))},
  };
}

// Draws a band, a range or a box from the points' own coordinates.
function shape(series, data, shift) {
  const paint = colour(series.colour);
  const line = (a, b, lineWidth = 1.5) => ({type: 'line', shape: {x1: a[0], y1: a[1], x2: b[0], y2: b[1]}, style: {stroke: paint, lineWidth}});
  return (place, chart) => {
    if (series.kind === 'band') {
      const edge = (column) => data.map((point) => chart.coord([point[0], point[column]]));
      return place.dataIndex > 0 ? {type: 'group', children: []} : {type: 'polygon', shape: {points: [...edge(1), ...edge(2).reverse()]}, style: {fill: paint, opacity: 0.13}};
    }
    const point = data[place.dataIndex];
    const room = chart.size([1, 0])[0];
    const at = (column, aside = 0) => {
      const [x, y] = chart.coord([point[0], point[column] ?? point[1]]);
      return [x + shift * Math.min(room, 120) + aside, y];
    };
    if (series.kind === 'range') {
      return {type: 'group', children: [line(at(2), at(3)), {type: 'circle', shape: {cx: at(1)[0], cy: at(1)[1], r: data.length > 40 ? 1.5 : 3.5}, style: {fill: paint}}]};
    }
    const half = Math.min(22, room / 4);
    const box = {type: 'polygon', shape: {points: [at(2, -half), at(2, half), at(4, half), at(4, -half)]}, style: {fill: paint + '44', stroke: paint}};
    return {type: 'group', children: [line(at(1), at(5)), box, line(at(3, -half), at(3, half), 3)]};
  };
}

function chartOption(block, view) {
  const usable = (point) => (!view.logX || point[0] > 0) && (!view.logY || point.slice(1).every((y) => y === null || y > 0));
  const visible = block.items.filter((series) => !view.hidden.has(series.name));
  const series = visible.map((own) => {
    const data = own.data.filter(usable);
    const common = {name: own.name, data, itemStyle: {color: colour(own.colour)}};
    if (['band', 'range', 'box'].includes(own.kind)) {
      const ranges = visible.filter((any) => any.kind === 'range');
      const shift = own.kind === 'range' ? 0.7 * ((ranges.indexOf(own) + 0.5) / ranges.length - 0.5) : 0;
      const heights = own.data[0].map((_, column) => column).slice(1);
      return {...common, type: 'custom', renderItem: shape(own, data, shift), encode: {x: 0, y: heights}, silent: own.kind === 'band', z: 1};
    }
    if (own.kind === 'dots') return {...common, type: 'scatter', symbolSize: 6};
    if (own.kind === 'stack') {
      return {...common, data: data.map((point) => point[1]), type: 'bar', stack: 'all', barCategoryGap: '0%'};
    }
    const marked = data.length === 1 || own.kind === 'joined';
    return {
      ...common, type: 'line', step: own.kind === 'step' && (block.categories ? 'middle' : 'end'),
      // Unmarked points are there all the same, for the tooltip to find.
      symbol: 'circle', symbolSize: marked ? 7 : 10, showAllSymbol: true, itemStyle: {color: colour(own.colour), opacity: marked ? 1 : 0}, emphasis: {itemStyle: {opacity: 1}},
      lineStyle: {color: colour(own.colour), width: own.kind === 'faint' ? 1 : 2, type: own.kind === 'dashed' ? 'dashed' : own.colour >= PALETTE.length ? 'dotted' : 'solid'},
    };
  });
  const y = {...axis(block.y, undefined, view.logY, true), scale: !visible.some((own) => own.kind === 'stack')};
  return frame(axis(block.x, block.categories, view.logX), y, series, ({seriesName, value: given, dataIndex}) => {
    const value = Array.isArray(given) ? given : [dataIndex, given];
    return [
      seriesName,
      `${block.x}: ${block.categories ? block.categories[value[0]] : format(value[0])}`,
      `${block.y}: ${format(value[value.length === 6 ? 3 : 1])}`,
      ...(value.length > 2 && value[2] !== null ? [`from ${format(value[value.length === 6 ? 1 : 2])} to ${format(value[value.length - 1])}`] : []),
    ];
  });
}

const distinct = (values) => [...new Set(values)];
const mapLabels = (block) => block.ramp ?? distinct(block.items.map((cell) => cell[2])).sort();
const mapColour = (block, index) => (block.ramp ? RAMP[index] : index);

function mapOption(block, view) {
  const columns = distinct(block.items.map((cell) => cell[0]));
  const rows = distinct(block.items.map((cell) => cell[1]));
  const labels = mapLabels(block);
  const cells = block.items.filter((cell) => !view.hidden.has(cell[2])).map((cell) => [columns.indexOf(cell[0]), rows.indexOf(cell[1]), labels.indexOf(cell[2])]);
  const option = frame(axis(block.x, columns.map(String)), axis(block.y, rows, false, true), [{type: 'heatmap', data: cells, progressive: 0, itemStyle: {borderColor: '#fff', borderWidth: block.ramp ? 0 : 0.5}}],
    ({value}) => [labels[value[2]], `${block.x}: ${columns[value[0]]}`, `${block.y}: ${rows[value[1]]}`]);
  return {...option, visualMap: {show: false, type: 'piecewise', dimension: 2, pieces: labels.map((_, value) => ({value, color: colour(mapColour(block, value))}))}};
}

// A network's control at some levels. Each layer has a row for each input, and then one of biases.
function control({intercepts, slopes, lower, upper, layers}, k, levels) {
  const network = layers.reduce((inputs, rows, layer) => rows.at(-1).map((bias, unit) => {
    const sum = inputs.reduce((total, input, i) => total + input * rows[i][unit], bias);
    return layer < layers.length - 1 ? Math.max(0, sum) : sum;
  }), levels);
  const wanted = levels.reduce((total, level, i) => total + level * slopes[k][i], intercepts[k] + (layers.length ? network[k] : 0));
  return Math.max(lower[k], Math.min(upper[k], wanted));
}

// Returns the chart of a control over one buffer, or its map over two.
function controlBlock(block, {control: k, x, y}) {
  const grid = (i, count) => Array.from({length: count + 1}, (_, n) => Number((n * Number((4 * block.means[i] / count).toPrecision(1))).toPrecision(6)));
  const at = (changes) => control(block.rule, k, Object.assign([...block.means], changes));
  const common = {title: `${block.title}: ${block.controls[k]}`, x: `level of ${block.buffers[x]}`};
  if (y === undefined) {
    return {...common, type: 'chart', y: 'rate', legend: false, items: [{name: 'rate', kind: 'line', colour: 0, data: grid(x, 200).map((level) => [level, at({[x]: level})])}]};
  }
  const cells = grid(y, 40).flatMap((up) => grid(x, 40).map((across) => [across, String(up), at({[x]: across, [y]: up})]));
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...cells.map((cell) => cell[2])));
  const edge = (n) => format(least + (n * (most - least)) / 3, 2);
  const ramp = least === most ? [`rate ${edge(0)}`] : [`rate ${edge(0)}`, ...[0, 1, 2].map((n) => `${edge(n)} to ${edge(n + 1)}`), `rate ${edge(3)}`];
  const band = (rate) => (rate === most ? ramp.length - 1 : Math.ceil((3 * (rate - least)) / (most - least)));
  return {...common, type: 'map', y: `level of ${block.buffers[y]}`, ramp, items: cells.map(([across, up, rate]) => [across, up, ramp[band(rate)]]),
    note: block.buffers.length > 2 ? 'With the other buffers at their mean levels.' : ''};
}
