//! The maths behind the `nearfar` program: projections, cameras and a model of depth precision.
//!
//! ```
//! use nearfar::math::{Angle, Bounds, Direction, Projection};
//!
//! let bounds = Bounds::from_angle(Angle::Vertical(90.0), 1.0, 0.5)?;
//! let projection = Projection::frustum(bounds, 0.5, 100.0)?;
//! let for_wgpu = Direction::Reversed.remap() * projection.opengl();
//! let on_near_plane = for_wgpu.project_point3(glam::dvec3(0.0, 0.0, -0.5));
//! assert!((on_near_plane.z - 1.0).abs() < 1e-12);
//! # Ok::<(), nearfar::math::Error>(())
//! ```
#![warn(missing_docs)]

pub mod math;
