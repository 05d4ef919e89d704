//! A derivation as text and as JSON.

use serde_json::json;

use super::{DIGITS, Report, formula_text, formulas_json, table_block};
use crate::formula::{Formula, Value, plain};
use crate::lecture::{Body, Derivation, Line, symbols};
use crate::settings::Topic;
use crate::stage::Stage;
use crate::text::rows;

pub fn report(stage: &Stage, topic: Topic) -> Report {
    let derivation = Derivation::new(stage, topic);
    let symbols = symbols(stage);
    let mut text = format!("{}\n", derivation.title);
    let mut lines = Vec::new();
    for (line, number) in derivation.shown(stage).iter().zip(1..) {
        let reason = plain(&line.reason);
        text += &format!("\n{number}. {reason}\n");
        match &line.body {
            Body::Matrix(name, table) => {
                let name = plain(&format!("${name}$"));
                text += &table_block(&format!("   {name} ="), table, &stage.settings);
                let formulas = formulas_json(table);
                lines.push(json!({"reason": reason, "name": name, "matrix": rows(table.matrix), "formulas": formulas}));
            }
            Body::Equations(chains) => {
                let mut equations = Vec::new();
                for chain in chains {
                    let sides: Vec<_> =
                        chain.iter().map(formula_text).chain(Line::value_text(chain, &symbols, DIGITS)).collect();
                    text += &format!("   {}\n", sides.join(" = "));
                    let value = chain[0].value(&symbols).map(|value| match value {
                        Value::Number(number) => json!(number),
                        Value::Vector(vector) => json!(vector),
                    });
                    equations
                        .push(json!({"sides": chain.iter().map(Formula::ascii).collect::<Vec<_>>(), "value": value}));
                }
                lines.push(json!({"reason": reason, "equations": equations}));
            }
        }
    }
    Report { text, json: json!(lines) }
}
