// Puts the views together.

function show() {
  const { state, isLive } = connection;
  document.body.classList.toggle("stale", !isLive);
  for (const part of document.querySelectorAll(".live")) part.inert = !isLive;
  showBanner();
  if (!state) return;
  showStations(state);
  showProgress(state);
  showFinished(state);
}

function showView() {
  const links = [...document.querySelectorAll("nav a")];
  const chosen = links.find(({ hash }) => hash === location.hash) ?? links[0];
  for (const link of links) {
    link.setAttribute("aria-current", link === chosen);
    byId(`view-${link.hash.slice(1)}`).hidden = link !== chosen;
  }
  if (connection.state) show();
}

byId("remove").onclick = () => perform(chooseBoxToRemove);
addEventListener("hashchange", showView);
showView();
connection.keep(show);
