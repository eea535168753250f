//! The scoreboard as an SVG: a row for each family, a dot for each cell.

use crate::board::Summary;

const WIDTH: f64 = 760.0;
const PLOT: (f64, f64) = (150.0, 600.0);
const TOP: f64 = 70.0;
const ROW: f64 = 38.0;
const WIN: &str = "#1f6fb2";
const LOSS: &str = "#c8501e";

pub fn render(families: &[Summary<'_>]) -> String {
    let speed_ups = || families.iter().flat_map(|family| &family.cells).map(|cell| cell.speed_up());
    let lowest = speed_ups().fold(0.5, f64::min).log2().floor();
    let highest = speed_ups().fold(2.0, f64::max).log2().ceil();
    let x = |speed_up: f64| {
        PLOT.0 + (speed_up.log2() - lowest) / (highest - lowest) * (PLOT.1 - PLOT.0)
    };
    let bottom = TOP + ROW * families.len() as f64;

    let mut parts = vec![
        format!(r##"<rect width="{WIDTH}" height="100%" fill="#fff"/>"##),
        text(
            16.0,
            26.0,
            "start",
            r#"font-size="16" font-weight="bold""#,
            "Speed-up over the faster of slice::sort and glidesort",
        ),
        text(
            16.0,
            46.0,
            "start",
            "",
            "A dot is an input; orange ones lose. A bar is the geometric mean. Worst is the 2nd percentile for drawn rows.",
        ),
        text(660.0, TOP - 4.0, "end", "", "mean"),
        text(730.0, TOP - 4.0, "end", "", "worst"),
    ];
    for power in lowest as i32..=highest as i32 {
        let tick = 2f64.powi(power);
        parts.push(vertical(x(tick), TOP, bottom, if power == 0 { "#555" } else { "#ddd" }, 1));
        parts.push(text(x(tick), bottom + 18.0, "middle", "", &format!("{tick}×")));
    }
    for (row, family) in families.iter().enumerate() {
        let y = TOP + ROW * (row as f64 + 0.5);
        parts.push(text(16.0, y + 4.0, "start", "", family.family));
        for (i, cell) in family.cells.iter().enumerate() {
            let (cx, cy) = (x(cell.speed_up()), y + ((i * 3) % 7) as f64 * 3.0 - 9.0);
            let fill = if cell.speed_up() < 0.995 { LOSS } else { WIN };
            parts.push(format!(
                r#"<circle cx="{cx:.1}" cy="{cy:.1}" r="3" fill="{fill}" opacity="0.6"/>"#
            ));
        }
        parts.push(vertical(x(family.mean), y - 15.0, y + 15.0, "#111", 3));
        parts.push(text(
            660.0,
            y + 4.0,
            "end",
            r#"font-weight="bold""#,
            &format!("{:.2}×", family.mean),
        ));
        parts.push(text(730.0, y + 4.0, "end", "", &format!("{:.2}×", family.worst.speed_up())));
    }
    let (height, body) = (bottom + 32.0, parts.join("\n"));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"sans-serif\" font-size=\"13\" fill=\"#222\">\n{body}\n</svg>\n"
    )
}

fn text(x: f64, y: f64, anchor: &str, style: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" {style}>{words}</text>"#)
}

fn vertical(x: f64, top: f64, bottom: f64, colour: &str, width: u32) -> String {
    format!(r#"<path d="M{x:.1} {top:.1}V{bottom:.1}" stroke="{colour}" stroke-width="{width}"/>"#)
}
