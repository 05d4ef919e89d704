// Drives the built page in Chromium, on both back ends, and holds it against the desktop program.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { PNG } from "pngjs";

import { launch, serve } from "./chromium.js";

/** @typedef {import("playwright-core").Page} Page */

const BACK_ENDS = {
  webgpu: [
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-angle=swiftshader",
    "--use-webgpu-adapter=swiftshader",
  ],
  gl: ["--enable-unsafe-swiftshader"],
};
const SIZE = { width: 1280, height: 720 };
/** A floor, and a rug just above it. */
const MODEL = {
  "room.obj":
    "mtllib room.mtl\no floor\nusemtl red\nv -9 0 -9\nv -9 0 9\nv 9 0 9\nv 9 0 -9\nf 1 2 3 4\n" +
    "o rug\nusemtl green\nv -5 1e-5 -5\nv -5 1e-5 5\nv 5 1e-5 5\nv 5 1e-5 -5\nf 5 6 7 8\n",
  "room.mtl": "newmtl red\nKd 1 0 0\nnewmtl green\nKd 0 1 0\n",
};

const folder = mkdtempSync(join(tmpdir(), "nearfar-page-"));
// From a folder, as a host would serve it.
const server = await serve("target");
const home = `${server.address}/web/index.html`;
after(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

/** @param {string[]} words */
function desktop(...words) {
  // The browser's own rasteriser, so that even z-fighting falls alike.
  const env = { ...process.env, VK_ICD_FILENAMES: "/usr/lib/chromium/vk_swiftshader_icd.json" };
  return execFileSync("target/debug/nearfar", words, { env, stdio: "pipe" }).toString();
}

/** @param {string[]} words */
function rendered(...words) {
  desktop("render", ...words, "-o", join(folder, "desktop.png"));
  return PNG.sync.read(readFileSync(join(folder, "desktop.png")));
}

/** @param {Page} page */
const photograph = async (page) => PNG.sync.read(await page.screenshot());

/** @param {PNG} picture @param {(at: number) => boolean} counts */
function share({ width, height }, counts) {
  let count = 0;
  for (let at = 0; at < 4 * width * height; at += 4) count += Number(counts(at));
  return count / (width * height);
}

/** @param {PNG} one @param {PNG} other */
const shareUnlike = (one, other) =>
  share(one, (at) => [0, 1, 2].some((channel) => Math.abs(one.data[at + channel] - other.data[at + channel]) > 24));

/** @param {() => Promise<boolean>} isSo @param {string} what */
async function until(isSo, what) {
  for (const end = Date.now() + 40_000; !(await isSo()); await new Promise((later) => setTimeout(later, 100))) {
    assert.ok(Date.now() < end, `waited in vain for ${what}`);
  }
}

/** @param {Page} page @param {RegExp} pattern */
const addressHas = (page, pattern) => until(async () => pattern.test(page.url()), `${pattern} in the address`);

/** @param {Page} page */
const frames = (page) => page.evaluate(() => Number(document.body.dataset.frames ?? 0));

/** @param {Page} page */
async function rest(page) {
  await until(async () => {
    const before = await frames(page);
    await page.waitForTimeout(700);
    assert.ok(await page.locator("progress").evaluate((bar) => !bar.hasAttribute("hidden")), "the page has failed");
    return before > 0 && (await frames(page)) === before;
  }, "the page to stop drawing");
}

/** Where the far plane is in a section: the column with the most violet in it. @param {PNG} picture */
function farPlane({ width, height, data }) {
  const isViolet = (/** @type {number} */ at) => data[at + 2] > 230 && data[at] > 180 && data[at + 1] < data[at] - 20;
  const counts = Array.from({ length: width }, (_, x) => Array.from({ length: height }, (_, y) => isViolet(4 * (y * width + x))).filter(Boolean).length);
  return counts.indexOf(Math.max(...counts));
}

for (const [backEnd, flags] of Object.entries(BACK_ENDS)) {
  describe(`on ${backEnd}`, () => {
    /** @type {import("playwright-core").Browser} */
    let browser;
    before(async () => void (browser = await launch(flags)));
    after(() => browser.close());

    /**
     * @param {string} fragment
     * @param {(page: Page) => Promise<void>} work
     * @param {import("playwright-core").BrowserContextOptions} options
     */
    async function visit(fragment, work, options = {}) {
      const context = await browser.newContext({ viewport: SIZE, permissions: ["clipboard-read", "clipboard-write"], ...options });
      const page = await context.newPage();
      /** @type {string[]} */
      const faults = [];
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.message));
      context.on("request", (request) => request.url().includes(server.address) || faults.push(request.url()));
      try {
        await page.goto(`${home}#${fragment}`);
        await rest(page);
        assert.equal(await page.evaluate(() => document.body.dataset.backend), backEnd);
        await work(page);
        assert.ok(await page.locator("#cover").isHidden());
      } finally {
        faults.push(...(await page.locator("#message:visible").allTextContents()));
        if (process.env.NEARFAR_SHOTS) await page.screenshot({ path: join(process.env.NEARFAR_SHOTS, `${backEnd}-${Date.now()}.png`) });
        await context.close();
        assert.deepEqual(faults, []);
      }
    }

    it("draws what the desktop draws, and then nothing", () =>
      visit("no-ui=true", async (page) => {
        const first = await page.evaluate(() => performance.getEntriesByName("first frame")[0].startTime);
        console.log(`${backEnd}: the first frame came after ${Math.round(first)} ms`);
        for (const view of ["studio&view=both", "studio&view=side", "studio&view=depth", "cycle&view=fighting&compare=off"]) {
          await page.evaluate((hash) => void (location.hash = hash), `scene=${view}&no-ui=true`);
          await rest(page);
          const unlike = shareUnlike(await photograph(page), rendered("--from", page.url()));
          // Only the page has handles.
          assert.ok(unlike < 0.006, `${view}: ${unlike}`);
        }
        const idle = await frames(page);
        await page.waitForTimeout(1500);
        assert.equal(await frames(page), idle);
      }));

    it("lights no entry as changed when it opens at a size of its own", () =>
      visit(
        "scene=studio&view=cube",
        async (page) => {
          const seen = await photograph(page);
          const isYellow = (/** @type {number} */ at) => seen.data[at] > 230 && seen.data[at + 1] > 200 && seen.data[at + 2] < 130;
          const lit = share(seen, (at) => (at / 4) % seen.width > 900 && isYellow(at));
          assert.ok(lit < 0.0005, `${lit}`);
        },
        { viewport: { width: 1280, height: 760 } },
      ));

    it("takes keys, a paste and a copy, and its address follows without history", () =>
      visit("", async (page) => {
        const entries = await page.evaluate(() => history.length);
        for (const key of ["4", "d", "r"]) await page.keyboard.press(key);
        await addressHas(page, /#projection=infinite&depth=32f&reversed-z=true$/);
        assert.equal(await page.title(), "nearfar - infinite - depth 32f reversed");
        await page.evaluate(() => navigator.clipboard.writeText("glm::perspective(45.0f, 800/600, 0.1f, 100.0f)"));
        await page.keyboard.press("Control+v");
        await addressHas(page, /pasted=glm::perspective%2845/);
        await page.keyboard.press("k");
        await until(async () => (await page.evaluate(() => navigator.clipboard.readText())) === page.url(), "the link to be copied");
        assert.equal(await page.evaluate(() => history.length), entries);
      }));

    it("opens a link with a bad value, drags a handle, and gives a link that the desktop opens", () =>
      visit("scene=studio&view=side&near=-3&no-ui=true", async (page) => {
        await addressHas(page, /#scene=studio&view=side&no-ui=true$/);
        const x = farPlane(await photograph(page));
        await page.mouse.move(x, 300);
        await rest(page);
        await page.mouse.down();
        await page.mouse.move(x - 200, 300, { steps: 4 });
        await page.mouse.up();
        await addressHas(page, /far=[67]/);
        const { far } = JSON.parse(desktop("matrix", "--json", "--from", page.url()));
        assert.ok(page.url().includes(`far=${far}&`), `${far}`);
      }));

    it("downloads a picture that the desktop draws again", () =>
      visit("scene=studio&depth=16&no-ui=true", async (page) => {
        const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("p")]);
        const path = join(folder, download.suggestedFilename());
        await download.saveAs(path);
        assert.ok(shareUnlike(PNG.sync.read(readFileSync(path)), rendered("--from", path)) < 0.002);
      }));

    it("opens a dropped model with its side file, and audits it in a worker", () =>
      visit("panel=audit", async (page) => {
        const worker = page.waitForEvent("worker");
        await page.evaluate((model) => {
          const dataTransfer = new DataTransfer();
          for (const [name, text] of Object.entries(model)) dataTransfer.items.add(new File([text], name));
          dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
        }, MODEL);
        await worker;
        for (const [name, text] of Object.entries(MODEL)) writeFileSync(join(folder, name), text);
        // The desktop's panel has the audit's findings in it.
        const wanted = rendered(join(folder, "room.obj"), "--panel", "audit");
        const isInThePanel = (/** @type {number} */ at) => (at / 4) % SIZE.width > 880;
        await until(async () => {
          const seen = await photograph(page);
          const red = share(seen, (at) => seen.data[at] > 120 && seen.data[at + 1] < 60 && seen.data[at + 2] < 60);
          return red > 0.02 && share(seen, (at) => isInThePanel(at) && Math.abs(seen.data[at] - wanted.data[at]) > 60) < 0.0005;
        }, "the model and its audit");
      }));

    it("fills a phone's screen, and orbits, pinches and drags a handle by touch", () =>
      visit(
        "scene=studio&no-ui=true",
        async (page) => {
          const session = await page.context().newCDPSession(page);
          /** @param {number[][]} path each step's fingers, as places across */
          const swipe = async (path, y = 300) => {
            for (const [index, fingers] of path.entries()) {
              const touchPoints = fingers.map((x, id) => ({ x, y, id }));
              await session.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
              await page.waitForTimeout(150);
            }
            await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
            await rest(page);
          };
          const camera = () => JSON.parse(desktop("matrix", "--json", "--from", page.url())).view;
          const start = camera();
          await swipe([[100], [130], [160], [200]]);
          await addressHas(page, /eye=/);
          const orbited = camera();
          assert.ok(orbited[0][0] < start[0][0] - 0.01);
          await swipe([[170, 220], [150, 240], [120, 270], [90, 300]]);
          assert.ok(Math.abs(camera()[2][3]) < 0.9 * Math.abs(orbited[2][3]));
          assert.deepEqual(await page.locator("canvas").boundingBox(), { x: 0, y: 0, width: 390, height: 700 });

          await page.evaluate(() => void (location.hash = "scene=studio&view=side&plain=true&no-ui=true"));
          await rest(page);
          const x = farPlane(await photograph(page));
          await swipe([[x], [x - 15], [x - 40], [x - 70]], 330);
          await addressHas(page, /far=[5-7]/);
        },
        { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true },
      ));
  });
}

it("says so and shows a picture where there is neither, and says when the device is lost", async () => {
  const browser = await launch(BACK_ENDS.gl);
  try {
    const lost = await browser.newPage();
    await lost.goto(home);
    await rest(lost);
    await lost.evaluate(() => document.querySelector("canvas")?.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext());
    await lost.getByText("Reload the page").waitFor();

    const without = await browser.newPage();
    await without.addInitScript(() => void (HTMLCanvasElement.prototype.getContext = () => null));
    await without.goto(home);
    await without.getByText("needs WebGPU or WebGL 2").waitFor();
    // It is fetched only now, and has no size until it comes.
    await until(() => without.locator("img").isVisible(), "the picture");
  } finally {
    await browser.close();
  }
});
