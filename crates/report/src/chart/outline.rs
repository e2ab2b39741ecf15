//! The shapes under the map, from GeoJSON.

use alisio_stage::typed;
use serde_json::Value;

use super::Point;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Land that the map is about.
    Land,
    /// Land around it: a feature whose property `background` is true.
    Background,
    Line,
}

/// The rings of one polygon, or some lines, as longitude and latitude.
#[derive(Debug)]
pub(super) struct Shape {
    pub(super) role: Role,
    pub(super) rings: Vec<Vec<Point>>,
}

#[derive(Debug)]
pub(crate) struct Outline {
    pub(super) shapes: Vec<Shape>,
}

impl Outline {
    /// Colombia and its neighbours, from Natural Earth by `scripts/outline.py`.
    pub(crate) fn colombia() -> Self {
        Self::parse(include_bytes!("../../assets/colombia.geojson"))
            .expect("the outline is checked by a test")
    }

    /// The error says what is wrong with the file.
    pub(crate) fn parse(file: &[u8]) -> Result<Self, String> {
        let json = serde_json::from_str(&typed::text(file))
            .map_err(|error| format!("is not JSON: {error}"))?;
        let mut outline = Self { shapes: Vec::new() };
        outline.add(&json, Role::Land)?;
        if outline.subject().next().is_none() {
            return Err("holds no GeoJSON polygon or line".into());
        }
        Ok(outline)
    }

    /// The points of everything but the background.
    pub(super) fn subject(&self) -> impl Iterator<Item = Point> + Clone {
        let shapes = self.shapes.iter().filter(|shape| shape.role != Role::Background);
        shapes.flat_map(|shape| shape.rings.iter().flatten().copied())
    }

    fn add(&mut self, object: &Value, land: Role) -> Result<(), String> {
        let coordinates = &object["coordinates"];
        match object["type"].as_str().unwrap_or_default() {
            "FeatureCollection" => items(&object["features"]).try_for_each(|f| self.add(f, land)),
            "GeometryCollection" => {
                items(&object["geometries"]).try_for_each(|g| self.add(g, land))
            }
            "Feature" => {
                let background = object["properties"]["background"] == true;
                self.add(&object["geometry"], if background { Role::Background } else { land })
            }
            "Polygon" => self.push(land, items(coordinates)),
            "MultiPolygon" => {
                items(coordinates).try_for_each(|rings| self.push(land, items(rings)))
            }
            "LineString" => self.push(Role::Line, [coordinates].into_iter()),
            "MultiLineString" => self.push(Role::Line, items(coordinates)),
            _ => Ok(()),
        }
    }

    fn push<'a>(
        &mut self,
        role: Role,
        rings: impl Iterator<Item = &'a Value>,
    ) -> Result<(), String> {
        let rings = rings.map(|ring| items(ring).map(position).collect());
        self.shapes.push(Shape { role, rings: rings.collect::<Result<_, _>>()? });
        Ok(())
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn position(pair: &Value) -> Result<Point, String> {
    match (pair[0].as_f64(), pair[1].as_f64()) {
        (Some(east), Some(north)) if east.abs() <= 180.5 && north.abs() <= 90.5 => {
            Ok((east, north))
        }
        (Some(east), Some(north)) => Err(format!(
            "has the point ({east}, {north}), which is not a longitude and a latitude. \
             Export it in WGS 84 (EPSG:4326)"
        )),
        _ => Err("has a position that is not a pair of numbers".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::extent;

    #[test]
    fn colombia_reaches_from_leticia_to_providencia() {
        let (south, north) = extent(Outline::colombia().subject().map(|point| point.1)).unwrap();
        assert!((south + 4.23).abs() < 0.05 && north > 13.3, "{south} to {north}");
    }

    #[test]
    fn a_projected_or_empty_file_is_refused_with_its_cause() {
        let refusal = |file: &str| Outline::parse(file.as_bytes()).unwrap_err();
        let metres = r#"{"type":"LineString","coordinates":[[1000000,1000000],[1,2]]}"#;
        assert!(refusal(metres).contains("EPSG:4326"));
        assert!(refusal(r#"{"type":"Point","coordinates":[1,2]}"#).contains("no GeoJSON polygon"));
        assert!(refusal("PK").contains("is not JSON"));
    }

    #[test]
    fn an_outline_reads_in_any_encoding_that_notepad_saves() {
        let line = r#"{"type":"LineString","name":"Chía","coordinates":[[-74,4],[-73,5]]}"#;
        let marked = format!("\u{feff}{line}");
        let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin = line.chars().map(|letter| letter as u8).collect();
        for file in [marked.into_bytes(), wide, latin] {
            assert_eq!(Outline::parse(&file).unwrap().shapes[0].rings[0].len(), 2);
        }
    }
}
