//! Where everything goes in the picture. It follows from the settings alone, so the window and `render` agree.

use glam::DVec2;

use crate::settings::{Panel, Settings, View};

// Sizes in points.
const PANEL_WIDTH: f64 = 408.0;
/// Under the views, in a portrait picture.
const PANEL_HEIGHT: f64 = 400.0;
const KEYS_HEIGHT: f64 = 38.0;
const SECOND_ROW_OF_KEYS: f64 = 30.0;
const WIDTH_OF_ALL_KEYS: f64 = 1100.0;
const TOUR_HEIGHT: f64 = 92.0;
/// In a view narrower than this, the tour's text needs two more lines.
const NARROW_VIEW: f64 = 760.0;
const TALL_TOUR_HEIGHT: f64 = 130.0;
const PLOTS_HEIGHT: f64 = 250.0;
/// In a smaller picture the interface shrinks, down to half its size.
const ROOM_NEEDED: DVec2 = DVec2::new(920.0, 560.0);
const ROOM_IN_PORTRAIT: DVec2 = DVec2::new(620.0, 860.0);
const ROOM_FOR_LABELS: DVec2 = DVec2::new(600.0, 360.0);
const CAMERA_MARGIN: f64 = 12.0;
const CAMERA_CAPTION: f64 = 30.0;
/// The camera's share of the width when the observer is beside it.
const CAMERA_SHARE: f64 = 0.36;

/// A rectangle of pixels, from the top-left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

impl Area {
    pub fn of_size([width, height]: [u32; 2]) -> Self {
        Self { x: 0, y: 0, width, height }
    }

    pub fn size(self) -> DVec2 {
        DVec2::new(self.width.into(), self.height.into())
    }

    /// Where it starts within `outer`.
    pub fn offset_in(self, outer: Self) -> DVec2 {
        DVec2::new((self.x - outer.x).into(), (self.y - outer.y).into())
    }

    /// The largest area in its middle whose width over its height is `shape`.
    fn fitting(self, shape: f64) -> Self {
        let size = self.size().min(DVec2::new(self.size().y * shape, self.size().x / shape));
        let [width, height] = size.round().max(DVec2::ONE).min(self.size()).to_array().map(|side| side as u32);
        Self { x: self.x + (self.width - width) / 2, y: self.y + (self.height - height) / 2, width, height }
    }

    pub fn contains(self, [x, y]: [u32; 2]) -> bool {
        (self.x..self.x + self.width).contains(&x) && (self.y..self.y + self.height).contains(&y)
    }

    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    pub(super) fn cut_left(self, width: u32) -> (Self, Self) {
        (Self { width, ..self }, Self { x: self.x + width, width: self.width - width, ..self })
    }

    fn take_right(&mut self, width: u32) -> Self {
        let (left, right) = self.cut_left(self.width - width);
        *self = left;
        right
    }

    /// Takes a strip off the bottom, but never more than half.
    fn take_bottom(&mut self, height: u32) -> Self {
        let height = height.min(self.height / 2);
        self.height -= height;
        Self { y: self.y + self.height, height, ..*self }
    }
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// Pixels per point.
    pub scale: f64,
    pub view: View,
    /// All that the interface leaves free.
    pub views: Area,
    /// The camera view's width over its height, in every view.
    pub shape: f64,
    /// In the observer view and the diagrams, this is where the camera view would be.
    pub camera: Area,
    /// That, with any bars that keep its shape.
    pub frame: Area,
    pub observer: Option<Area>,
    pub panel: Option<Area>,
    pub keys: Option<Area>,
    pub tour: Option<Area>,
    pub plots: Option<Area>,
}

impl Layout {
    pub fn new(settings: &Settings) -> Self {
        let mut views = Area::of_size(settings.size.map(|side| side.max(1)));
        let is_portrait = views.height > views.width;
        let needed = match (settings.interface.no_ui, is_portrait) {
            (true, _) => ROOM_FOR_LABELS,
            (false, true) => ROOM_IN_PORTRAIT,
            (false, false) => ROOM_NEEDED,
        };
        let scale = Self::wanted_scale(settings).min((views.size() / needed).min_element()).max(0.5);
        let pixels = |points: f64| (points * scale).round() as u32;
        let has_ui = !settings.interface.no_ui
            && views.width >= pixels(1.5 * PANEL_WIDTH)
            && views.height >= pixels(6.0 * KEYS_HEIGHT);

        let second_row = if views.width < pixels(WIDTH_OF_ALL_KEYS) { SECOND_ROW_OF_KEYS } else { 0.0 };
        let keys = has_ui.then(|| views.take_bottom(pixels(KEYS_HEIGHT + second_row)));
        let panel = has_ui.then(|| {
            if is_portrait { views.take_bottom(pixels(PANEL_HEIGHT)) } else { views.take_right(pixels(PANEL_WIDTH)) }
        });
        let tour_height = if views.width < pixels(NARROW_VIEW) { TALL_TOUR_HEIGHT } else { TOUR_HEIGHT };
        let tour = (has_ui && settings.interface.tour.is_some()).then(|| views.take_bottom(pixels(tour_height)));
        let view = if settings.pasted.text.is_some() { View::Camera } else { settings.view };
        let plots = (has_ui && settings.interface.panel == Panel::Precision && view != View::Plot)
            .then(|| views.take_bottom(pixels(PLOTS_HEIGHT)));

        let [width, height] = (views.size() * CAMERA_SHARE).ceil().to_array().map(|side| side as u32);
        let (camera, observer) = match view {
            View::Both if views.height > views.width => {
                let y = pixels(CAMERA_CAPTION).min((views.height - height) / 8);
                let observer = Area { y: y + height, height: views.height - y - height, ..views };
                (Area { x: (views.width - width) / 2, y, width, height }, Some(observer))
            }
            View::Both => {
                let x = pixels(CAMERA_MARGIN).min((views.width - width) / 8);
                let (_, observer) = views.cut_left(x + width);
                (Area { x, y: (views.height - height) / 2, width, height }, Some(observer))
            }
            View::Observer => (views, Some(views)),
            _ => (views, None),
        };
        let observer = observer.filter(|area| !area.is_empty());
        let is_through_the_lens = settings.camera.parallel.is_none() && settings.pasted.text.is_none();
        let kept_shape = if is_through_the_lens { settings.lens.kept_shape() } else { None };
        let shape = kept_shape.unwrap_or(views.size().x / views.size().y);
        Self {
            scale,
            view,
            views,
            shape,
            camera: kept_shape.map_or(camera, |shape| camera.fitting(shape)),
            frame: camera,
            observer,
            panel,
            keys,
            tour,
            plots,
        }
    }

    /// The parts of the interface that lie around the views.
    pub fn chrome(&self) -> impl Iterator<Item = Area> + use<> {
        [self.panel, self.keys, self.tour, self.plots].into_iter().flatten().filter(|area| !area.is_empty())
    }

    /// Pixels per point, if there is room.
    pub fn wanted_scale(settings: &Settings) -> f64 {
        settings.interface.scale.unwrap_or_else(|| Self::natural_scale(settings.size))
    }

    /// Text grows with the picture, by halves, so that a large figure looks like a small one.
    pub fn natural_scale(size: [u32; 2]) -> f64 {
        let times = Area::of_size(size).size() / DVec2::new(1280.0, 720.0);
        ((times.min_element() * 2.0).floor() / 2.0).clamp(1.0, 8.0)
    }
}
