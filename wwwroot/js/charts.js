// The browser's side of ChartFigure.razor: fetches Plotly, and draws what the server sends.
(() => {
  const config = { responsive: true, doubleClick: false, displayModeBar: false };
  const plotlyAddress = document.currentScript.dataset.plotly;
  const drawn = new Set();
  let arrival = null;
  let turn = Promise.resolve();

  function loadPlotly() {
    return (arrival ??= new Promise((onload, onerror) =>
      document.head.append(Object.assign(document.createElement("script"), { src: plotlyAddress, onload, onerror }))));
  }

  // New charts are drawn one to a task, so that the first shows before the last is made.
  const nextTurn = () => (turn = turn.then(() => new Promise(done => setTimeout(done))));

  // A chart that has left the page would still follow the window's size.
  function forgetGone() {
    for (const plot of drawn) {
      if (!plot.isConnected && drawn.delete(plot)) Plotly.purge(plot);
    }
  }

  ibdweb.draw = async (id, bytes, page) => {
    const plot = document.getElementById(id);
    const isNew = !drawn.has(plot);
    await loadPlotly();
    if (isNew) await nextTurn();
    if (!plot?.isConnected) return;

    const { data, layout } = JSON.parse(new TextDecoder().decode(bytes));
    await Plotly.react(plot, data, layout, config);
    if (!isNew) return;

    forgetGone();
    drawn.add(plot);

    // After a change of size, Plotly leaves the legend where it was before the margins moved.
    plot.on("plotly_relayout", change => change.autosize && Plotly.redraw(plot));
    if (page) plot.on("plotly_click", ({ points: [point] }) => page.invokeMethodAsync("Click", point.x, point.y).catch(() => {}));
  };

  // A result is mostly charts, so their script need not wait for the page's connection.
  if (/\/(runs\/|explore)/.test(location.pathname)) loadPlotly();
})();
