//! The rows of the table of figures.

fn row(what: &str, figure: f64, target: &str, is_met: bool) {
    let decimals = if figure < 100.0 { 1 + usize::from(figure < 2.0) } else { 0 };
    println!("{what:76}{figure:9.decimals$}  {target}{}", if is_met { "" } else { "  SHORT" });
}

pub fn at_least(target: f64, figure: f64, what: &str) {
    row(what, figure, &format!("at least {target}"), figure >= target);
}

pub fn at_most(target: f64, figure: f64, what: &str) {
    row(what, figure, &format!("at most {target}"), figure <= target);
}

/// A figure that has no target.
pub fn noted(figure: f64, what: &str) {
    row(what, figure, "", true);
}

/// Two times, for a row that gives their ratio.
pub fn times(first: f64, second: f64) -> String {
    format!("({:.1} ms / {:.1} ms)", first * 1e3, second * 1e3)
}
