import { h, svg } from '../common/dom.js';
import { number } from '../common/words.js';

const HEIGHT = 100;

/** A bar for each `{at, value}`. The pointer or the arrow keys read one out. */
export function barChart(name, points, timeFormat) {
  const most = Math.max(...points.map((point) => point.value));
  const time = (at) => timeFormat.format(new Date(at));
  const bars = points.map(({ value }, at) => {
    const height = value === 0 ? 1.5 : Math.max(4, (HEIGHT * value) / most);
    return svg('rect', { x: at + 0.12, width: 0.76, y: HEIGHT - height, height, class: value === 0 ? 'none' : null });
  });
  const peak = most === 0 ? '' : `peak ${number(most)}`;
  const readout = h('span', { class: 'readout' }, peak);
  const plot = h('div', { class: 'plot', tabindex: 0, role: 'slider', 'aria-label': `${name} over time`, 'aria-valuemin': 0, 'aria-valuemax': points.length - 1 },
    svg('svg', { viewBox: `0 0 ${points.length} ${HEIGHT}`, preserveAspectRatio: 'none', 'aria-hidden': 'true' }, bars));
  let chosen = points.length - 1;

  function choose(at, shown = true) {
    bars[chosen].classList.remove('chosen');
    chosen = Math.min(points.length - 1, Math.max(0, at));
    bars[chosen].classList.toggle('chosen', shown);
    plot.ariaValueNow = chosen;
    plot.ariaValueText = `${time(points[chosen].at)}: ${number(points[chosen].value)}`;
    readout.textContent = shown ? plot.ariaValueText : peak;
  }
  plot.addEventListener('pointermove', (event) => {
    const { left, width } = plot.getBoundingClientRect();
    choose(Math.floor(((event.clientX - left) / width) * points.length));
  });
  plot.addEventListener('keydown', (event) => {
    const next = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: points.length }[event.key];
    if (next !== undefined) {
      event.preventDefault();
      choose(next);
    }
  });
  plot.addEventListener('focus', () => choose(chosen));
  plot.addEventListener('blur', () => choose(chosen, false));
  plot.addEventListener('pointerleave', () => choose(chosen, false));
  choose(chosen, false);
  return h('div', { class: 'chart' }, plot,
    h('div', { class: 'axis' }, h('span', {}, time(points[0].at)), readout, h('span', {}, 'now')));
}
