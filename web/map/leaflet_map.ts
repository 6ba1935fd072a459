/** A scene on a Leaflet map. It is loaded only when a map is shown, and no page waits for it. */
import L from "leaflet";

import { CanvasLayer } from "./canvas_layer";
import { FIRST_STOP_STATE } from "./markers";
import { distanceOutside, longitudeNear } from "./outline";
import { type Box, boxAround, Projection } from "./projection";
import type { ScaleBar, Scene, TileFile } from "./scene";
import { ScenePainter } from "./scene_painter";
import { loadWorld, paintWorld, type World } from "./world";

const PICK_PIXELS = 14;
const LONGEST_SCALE_PIXELS = 110;
/** What is shown around a PSU that has no polygon. */
const VILLAGE_ZOOM = 15;

export interface MapEvents {
  onPick: (psu: number) => void;
  onScale: (scale: ScaleBar) => void;
  onCredit: (credit: string) => void;
}

export class LeafletMap {
  private readonly map: L.Map;
  private readonly sceneLayer: CanvasLayer;
  private readonly resizes = new ResizeObserver(() => this.resized());
  private projection: Projection;
  private tiles?: { file: TileFile; layer?: L.Layer };
  /** Whether the reader has left the view of the whole scene. */
  private moved = false;
  private fitting = false;

  constructor(
    element: HTMLElement,
    private scene: Scene,
    private readonly events: MapEvents,
  ) {
    const map = (this.map = L.map(element, {
      crs: scene.degrees ? L.CRS.EPSG3857 : L.CRS.Simple,
      zoomControl: false,
      attributionControl: false,
      scrollWheelZoom: false,
      trackResize: false,
      fadeAnimation: false,
      zoomSnap: 0.25,
      minZoom: scene.degrees ? 1 : 5,
      maxZoom: scene.degrees ? 19 : 24,
    }));
    map.getPane("mapPane")?.setAttribute("aria-hidden", "true");
    this.projection = new Projection(scene);
    this.sceneLayer = new CanvasLayer(map, "overlayPane", (surface) =>
      new ScenePainter(surface, this.scene, this.projection).paint(Boolean(this.tiles?.layer)),
    );
    if (scene.degrees) this.addWorld();
    map.on("movestart", () => this.setMoved(!this.fitting));
    map.on("moveend", () => this.tellScale());
    map.on("click", ({ latlng }) => this.pick(map.project(latlng, 0)));
    element.onwheel = (event) => {
      if (!event.ctrlKey) return; // The wheel alone scrolls the page.
      event.preventDefault();
      const zoom = map.getZoom() - Math.sign(event.deltaY) / 2;
      map.setZoomAround(map.mouseEventToContainerPoint(event), zoom);
    };
    this.showAll();
    this.resizes.observe(element);
  }

  show(scene: Scene): void {
    this.scene = scene;
    if (!this.projection.isOf(scene)) {
      this.projection = new Projection(scene);
      if (!this.moved) this.showAll();
    }
    this.sceneLayer.paintSoon();
  }

  /** A file that cannot be read leaves the map without a base. */
  async setTiles(file?: TileFile): Promise<void> {
    if (file?.version === this.tiles?.file.version) return;
    this.tiles?.layer?.remove();
    this.events.onCredit("");
    const tiles = (this.tiles = file && this.scene.degrees ? { file } : undefined);
    const base =
      tiles &&
      (await import("./base_layer")
        .then(({ baseLayerOf }) => baseLayerOf(tiles.file))
        .catch(() => undefined));
    if (base && this.tiles === tiles) {
      this.tiles.layer = base.layer.addTo(this.map);
      this.events.onCredit(base.credit);
    }
    this.sceneLayer.paintSoon();
  }

  /** The first step in goes to the PSU `towards`. */
  zoomBy(levels: number, towards?: number): void {
    const { map, projection } = this;
    const centre =
      towards === undefined || this.moved || levels < 0
        ? map.getCenter()
        : map.unproject([projection.xs[towards] ?? 0, projection.ys[towards] ?? 0], 0);
    map.setView(centre, map.getZoom() + levels);
  }

  showAll(): void {
    this.fitting = true;
    this.fit(this.projection.box);
    this.fitting = false;
    this.setMoved(false);
  }

  /** Its polygon, and the reader's own position. */
  showPsu(psu: number): void {
    const { projection } = this;
    const { you, points } = this.scene;
    const vertices = projection.ringsOf(psu).flat();
    vertices.push([projection.xs[psu] ?? 0, projection.ys[psu] ?? 0]);
    if (you)
      vertices.push([
        projection.xOf(longitudeNear(you.lon, points[0] ?? 0)),
        projection.yOf(you.lat),
      ]);
    this.fit(boxAround(vertices), projection.reaches[psu] ? undefined : VILLAGE_ZOOM);
    this.setMoved(true);
  }

  remove(): void {
    this.tiles = undefined;
    this.resizes.disconnect();
    // Leaflet would end a zoom that is under way after it has removed the map, and then fail.
    Object.assign(this.map, { _animatingZoom: false }).remove();
  }

  private addWorld(): void {
    let world: World = [];
    this.map.createPane("world");
    const layer = new CanvasLayer(this.map, "world", (surface) => paintWorld(surface, world));
    void loadWorld().then((loaded) => {
      world = loaded;
      layer.paintSoon();
    });
  }

  private fit({ left, top, right, bottom }: Box, maxZoom = 17): void {
    const { map } = this;
    const bounds = L.latLngBounds(map.unproject([left, top], 0), map.unproject([right, bottom], 0));
    map.fitBounds(bounds, { padding: [20, 20], animate: false, maxZoom });
  }

  /** Until the map has been zoomed, a finger on it scrolls the page. */
  private setMoved(moved: boolean): void {
    this.moved = moved;
    if (moved || !matchMedia("(pointer: coarse)").matches) this.map.dragging.enable();
    else this.map.dragging.disable();
  }

  private resized(): void {
    this.map.invalidateSize();
    if (!this.moved) this.showAll();
  }

  private tellScale(): void {
    const { map } = this;
    const ground = this.projection.groundAt(map.project(map.getCenter(), 0).y) / 2 ** map.getZoom();
    const most = ground * LONGEST_SCALE_PIXELS;
    const power = 10 ** Math.floor(Math.log10(most));
    const length = power * ([5, 2].find((times) => times * power <= most) ?? 1);
    this.events.onScale({ length, pixels: length / ground });
  }

  /** The PSU nearest to a click, with a stop preferred to the dots around it; or its polygon's. */
  private pick({ x, y }: L.Point): void {
    const { projection } = this;
    const scale = 2 ** this.map.getZoom();
    let [best, holder, least] = [-1, -1, PICK_PIXELS];
    for (let psu = 0; psu < projection.count; psu++) {
      const [dx, dy] = [(projection.xs[psu] ?? 0) - x, (projection.ys[psu] ?? 0) - y];
      const stop = (this.scene.states?.[psu] ?? 0) >= FIRST_STOP_STATE;
      const distance = Math.hypot(dx, dy) * scale - (stop ? 6 : 0);
      if (distance < least) [best, least] = [psu, distance];
      const near = Math.max(Math.abs(dx), Math.abs(dy)) < (projection.reaches[psu] ?? 0);
      if (near && distanceOutside(projection.ringsOf(psu), [x, y]) === 0) holder = psu;
    }
    if (best >= 0 || holder >= 0) this.events.onPick(best >= 0 ? best : holder);
  }
}
