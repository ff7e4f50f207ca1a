// Moves the map's view by mouse, touch and keyboard, and tells what lies under the pointer.
"use strict";

const MOST_ZOOM = 1e5; // times the scale that shows all places

function createMap() {
  const canvas = byId("map");
  const details = byId("details");
  const everything = extentOf([...places.clients, ...places.sites]);
  const view = { x: 0, y: 0, scale: 1, width: 0, height: 0 };
  const pointers = new Map();
  let scene = null;
  let isWhole = true;
  let isDrawPending = false;
  let dragged = 0;
  let visited = -1;

  function scaleFor({ left, right, bottom, top }) {
    const margin = Math.min(100, view.width / 6);
    const perPixel = Math.max((right - left) / (view.width - margin), (top - bottom) / (view.height - margin));
    return perPixel > 0 ? 1 / perPixel : 100;
  }

  function redraw() {
    details.replaceChildren();
    // While all is in view, a finger that moves up or down scrolls the page.
    canvas.style.touchAction = isWhole ? "pan-y" : "none";
    if (isDrawPending) return;
    isDrawPending = true;
    requestAnimationFrame(() => {
      isDrawPending = false;
      if (view.width > 0) drawMap(canvas, view, scene);
    });
  }

  function frame(extent, scale = scaleFor(extent)) {
    Object.assign(view, { x: (extent.left + extent.right) / 2, y: (extent.bottom + extent.top) / 2, scale });
    isWhole = extent === everything;
    redraw();
  }

  function pan(right, down) {
    view.x -= right / view.scale;
    view.y += down / view.scale;
    isWhole = false;
    redraw();
  }

  /** The place at `pixel` stays where it is. */
  function zoom(factor, pixel = [view.width / 2, view.height / 2]) {
    const least = scaleFor(everything);
    if (factor < 1 && view.scale * factor <= least) {
      frame(everything);
      return;
    }
    const anchor = toPlane(view, pixel);
    view.scale = Math.min(MOST_ZOOM * least, view.scale * factor);
    const [left, top] = toPixels(view, anchor);
    pan(pixel[0] - left, pixel[1] - top);
  }

  function nearest(points, indices, pixel, reach) {
    const [x, y] = toPlane(view, pixel);
    let [found, least] = [-1, (reach / view.scale) ** 2];
    for (const index of indices) {
      const square = (points[index][0] - x) ** 2 + (points[index][1] - y) ** 2;
      if (square < least) [found, least] = [index, square];
    }
    return found;
  }

  function tell(point, name, lines) {
    const rows = [...lines, places.describe(...point)].map((line) => element("div", {}, line));
    details.replaceChildren(element("strong", {}, name), ...rows);
    const [left, top] = toPixels(view, point);
    const { offsetWidth: width, offsetHeight: height } = details;
    details.style.left = `${Math.max(4, Math.min(left - width / 2, view.width - width - 4))}px`;
    details.style.top = `${top - height - 16 > 0 ? top - height - 16 : top + 16}px`;
  }

  function tellSite(site) {
    const row = scene.sites.get(site);
    tell(places.sites[site], data.site_names[site], row ? siteDetails(row) : ["Site not chosen"]);
  }

  function pointAt(pixel, reach) {
    byId("coordinates").textContent = places.describe(...toPlane(view, pixel));
    const site = nearest(places.sites, scene.sites.keys(), pixel, 0.8 * reach);
    const candidate = data.sites_are_clients ? -1 : nearest(places.sites, places.sites.keys(), pixel, 4);
    const client = nearest(places.clients, places.clients.keys(), pixel, reach);
    const isUnderClient = client >= 0 && String(places.sites[candidate]) === String(places.clients[client]);
    if (site >= 0) tellSite(site);
    else if (candidate >= 0 && !isUnderClient) tellSite(candidate);
    else if (client >= 0) tell(places.clients[client], data.client_names[client], clientDetails(client, scene));
    else details.replaceChildren();
  }

  function visit(site) {
    const extent = extentOf(scene.sites.get(site).hull);
    const hasSize = extent.right > extent.left || extent.top > extent.bottom;
    frame(extent, hasSize ? scaleFor(extent) : 8 * scaleFor(everything));
    tellSite(site);
  }

  function visitNext(step) {
    const sites = [...scene.sites.keys()];
    if (sites.length === 0) return;
    visited = (Math.max(visited + step, -1) + sites.length) % sites.length;
    visit(sites[visited]);
  }

  const pixelOf = (event) => [event.offsetX, event.offsetY];

  function drag(event) {
    const [before, now] = [pointers.get(event.pointerId), pixelOf(event)];
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    pointers.set(event.pointerId, now);
    dragged += apart(before, now);
    if (other) zoom(apart(now, other) / apart(before, other) || 1, other);
    else if (dragged > 4) pan(now[0] - before[0], now[1] - before[1]);
  }

  const keys = {
    ArrowLeft: () => pan(60, 0),
    ArrowRight: () => pan(-60, 0),
    ArrowUp: () => pan(0, 60),
    ArrowDown: () => pan(0, -60),
    "+": () => zoom(1.6),
    "=": () => zoom(1.6),
    "-": () => zoom(1 / 1.6),
    0: () => frame(everything),
    n: () => visitNext(1),
    p: () => visitNext(-1),
    Escape: () => details.replaceChildren(),
  };

  filled(canvas, {
    pointerdown(event) {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pixelOf(event));
      dragged = 0;
    },
    pointermove: (event) => (pointers.has(event.pointerId) ? drag(event) : pointAt(pixelOf(event), 14)),
    pointerup(event) {
      pointers.delete(event.pointerId);
      if (dragged <= 4) pointAt(pixelOf(event), event.pointerType === "touch" ? 24 : 14);
    },
    pointercancel: (event) => pointers.delete(event.pointerId),
    pointerleave(event) {
      if (event.pointerType === "touch") return;
      details.replaceChildren();
      byId("coordinates").textContent = "";
    },
    dblclick: (event) => zoom(2, pixelOf(event)),
    wheel(event) {
      if (isWhole && event.deltaY >= 0 && !event.ctrlKey) return; // the page scrolls on
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
      zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 300)), pixelOf(event));
    },
    keydown(event) {
      const action = keys[event.key] ?? keys[event.key.toLowerCase()];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    },
  }, []);
  byId("zoom-in").addEventListener("click", keys["+"]);
  byId("zoom-out").addEventListener("click", keys["-"]);
  byId("zoom-all").addEventListener("click", keys[0]);

  function measure() {
    if (view.width > 0 && matchMedia("print").matches) return; // paper gets the screen's picture
    Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight });
    if (isWhole) frame(everything);
    if (view.width > 0) drawMap(canvas, view, scene);
  }
  new ResizeObserver(measure).observe(canvas);

  return {
    view,
    show(next) {
      scene = next;
      visited = -1;
      details.replaceChildren();
      showLegend(scene);
      measure();
    },
    visit(site) {
      canvas.scrollIntoView({ block: "nearest" });
      canvas.focus({ preventScroll: true });
      visit(site);
    },
  };
}
