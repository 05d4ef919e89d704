use super::*;

#[test]
fn one_source_gives_every_form() {
    for (source, text, latex) in [
        ("-2*f*n/(f-n)", "−2fn/(f−n)", r"-\frac{2fn}{f - n}"),
        ("1/(a*tan(theta/2))", "1/(a·tan(θ/2))", r"\frac{1}{a \cdot \tan(\theta /2)}"),
        ("n*x_prime/(-z)", "nx′/(−z)", r"\frac{nx'}{-z}"),
        ("s_x*R_00-(a-b)", "s_x·R_00−(a−b)", r"s_{x} \cdot R_{00} - (a - b)"),
    ] {
        let formula = Formula::new(source);
        assert_eq!(formula.ascii(), source);
        assert_eq!(plain(&format!("${}$", formula.inline())), text);
        assert_eq!(formula.latex(), latex);
    }
}

#[test]
fn arithmetic_has_its_usual_order() {
    let mut symbols = Symbols::default();
    symbols.set("n", 3.0);
    symbols.set_vector("u", glam::dvec3(1.0, 2.0, 2.0));
    for (source, value) in [("-n^2+1", -8.0), ("12/n/2", 2.0), ("9-n-1", 5.0), ("-dot(u,u)/n", -3.0), ("2*(n+1)", 8.0)]
    {
        let formula = Formula::new(source);
        assert_eq!(formula.value(&symbols), Some(Value::Number(value)), "{source}");
        assert_eq!(Formula::new(&formula.ascii()).value(&symbols), Some(Value::Number(value)), "{source}");
    }
    assert_eq!(Formula::new("n+").value(&symbols), None);
}

#[test]
fn only_symbols_are_italic() {
    let italic: Vec<_> =
        runs("at $t = n·tan(θ/2)$").into_iter().filter(|run| run.is_italic).map(|run| run.text).collect();
    assert_eq!(italic, ["t", "n", "θ"]);
}
