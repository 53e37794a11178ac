//! Repair rates along one axis, as a table and as a plot.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

/// A name, and a rate for each label of the axis.
pub type Series<'a> = (&'a str, Vec<f64>);

const COLOURS: [RGBColor; 3] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];

pub fn draw(name: &str, axis: &str, labels: &[String], series: &[Series]) {
    println!("| {axis} | {} |\n|---|{}", labels.join(" | "), "--:|".repeat(labels.len()));
    for (name, rates) in series {
        println!("| {name} | {} |", rates.iter().map(|rate| format!("{rate:.1}")).collect::<Vec<_>>().join(" | "));
    }
    if let Some(folder) = super::option("--plots=")
        && let Err(error) = write_svg(&Path::new(&folder).join(format!("{name}.svg")), axis, labels, series)
    {
        eprintln!("the plot {name} was not written to {folder}: {error}");
    }
}

fn write_svg(path: &Path, axis: &str, labels: &[String], series: &[Series]) -> Result<(), Box<dyn Error>> {
    let rates = || series.iter().flat_map(|(_, rates)| rates.iter().copied());
    let (least, most) = (rates().fold(100.0, f64::min), rates().fold(0.0, f64::max));
    let area = SVGBackend::new(path, (560, 320)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .margin_right(36)
        .x_label_area_size(40)
        .y_label_area_size(48)
        .build_cartesian_2d(0..labels.len().max(2) - 1, (least - 8.0).max(0.0)..(most + 2.0).min(100.0))?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(("sans-serif", 15))
        .x_labels(labels.len())
        .x_label_formatter(&|place| labels.get(*place).cloned().unwrap_or_default())
        .y_label_formatter(&|rate| format!("{rate:.0}"))
        .x_desc(axis)
        .y_desc("repaired, %")
        .draw()?;
    for ((name, rates), colour) in series.iter().zip(COLOURS) {
        let line = LineSeries::new(rates.iter().copied().enumerate(), colour.filled().stroke_width(2)).point_size(3);
        chart
            .draw_series(line)?
            .label(*name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::LowerMiddle).label_font(("sans-serif", 15)).background_style(WHITE).draw()?;
    Ok(area.present()?)
}
