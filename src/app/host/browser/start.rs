//! Opens the GPU, which a browser does only asynchronously, and then starts the loop on the page's canvas.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::platform::web::{EventLoopExtWebSys, WindowAttributesExtWebSys};
use winit::window::Window;

use crate::app::App;
use crate::app::session::Session;
use crate::error::{Error, Result};
use crate::render::Gpu;
use crate::settings::Request;
use crate::stage::view_of_link;
use crate::ui::Notice;

thread_local! {
    static OPENED: RefCell<Option<(HtmlCanvasElement, Gpu, wgpu::Surface<'static>)>> = const { RefCell::new(None) };
    static LOOP: RefCell<Option<EventLoopProxy<()>>> = const { RefCell::new(None) };
}

fn failure(error: impl std::fmt::Display) -> Error {
    Error::System(error.to_string())
}

/// Returns the back end's name.
#[wasm_bindgen]
pub async fn start(canvas: HtmlCanvasElement, link: String) -> Result<String, JsError> {
    std::panic::set_hook(Box::new(|panic| super::fail(&format!("nearfar has a fault of its own: {panic}"))));
    let (gpu, surface) = open_gpu(&canvas).await.map_err(|error| {
        failure(format!("nearfar needs WebGPU or WebGL 2, and this browser gave neither ({error})"))
    })?;
    let backend = gpu.adapter.get_info().backend;
    OPENED.set(Some((canvas, gpu, surface)));

    let (base, fault) = view_of_link(&link)?;
    let mut session = Session::open(Request { base: base.without("size"), ..Request::default() }, Duration::ZERO)?;
    if backend == wgpu::Backend::Gl && !session.stage.settings.interface.no_ui {
        let words = "This browser has no WebGPU, so this is WebGL 2, where reversed Z loses its gain.";
        session.state.notice = Some(Notice::Done(words.into()));
    }
    if let Some(fault) = fault {
        session.state.notice = Some(Notice::problem(fault));
    }
    let event_loop = EventLoop::new().map_err(failure)?;
    LOOP.set(Some(event_loop.create_proxy()));
    event_loop.spawn_app(App::new(session));
    Ok(backend.to_string())
}

async fn open_gpu(canvas: &HtmlCanvasElement) -> Result<(Gpu, wgpu::Surface<'static>)> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    let instance = wgpu::util::new_instance_with_webgpu_detection(descriptor).await;
    let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas.clone())).map_err(failure)?;
    let options = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
    let adapter = instance.request_adapter(&options).await.map_err(failure)?;
    Ok((Gpu::on(instance, adapter).await?, surface))
}

pub fn open_window(event_loop: &ActiveEventLoop, _: &Session) -> Result<(Arc<Window>, Gpu, wgpu::Surface<'static>)> {
    let (canvas, gpu, surface) = OPENED.take().ok_or_else(|| failure("the page was started twice"))?;
    // The page's script decides which events are kept from the browser, and whether to take the focus.
    let attributes =
        Window::default_attributes().with_canvas(Some(canvas)).with_prevent_default(false).with_active(false);
    Ok((Arc::new(event_loop.create_window(attributes).map_err(failure)?), gpu, surface))
}

pub(super) fn wake() {
    LOOP.with_borrow(|proxy| proxy.as_ref().map(|proxy| proxy.send_event(())));
}
