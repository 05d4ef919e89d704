//! Finds the saved view in an SVG.

use super::VIEW_ID;
use crate::error::{Result, bad_input};

pub fn is_svg(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

pub fn view_in_svg(text: &str) -> Result<String> {
    // Editors add a DOCTYPE. The reader fetches nothing, and limits how far entities expand.
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| bad_input!("is a damaged SVG ({error}); use the file as nearfar wrote it"))?;
    let is_view =
        |node: &roxmltree::Node| node.tag_name().name() == "metadata" && node.attribute("id") == Some(VIEW_ID);
    let view = document.descendants().find(is_view).and_then(|node| node.text());
    view.map(str::to_owned).ok_or_else(|| {
        bad_input!(
            "holds no saved view: nearfar did not write this SVG, or an editor stripped its metadata; use the original"
        )
    })
}
