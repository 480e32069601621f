package org.adderc.cli.report;

import static org.adderc.cli.report.Html.element;

import org.adderc.Conversion;
import org.adderc.console.output.Figures;
import org.adderc.console.output.FlagNames;

/** What became of each layer, and of each output. */
final class ConversionTables {
  private static final String FIT_NOTE =
      "The fit is the share of its target's variance that a layer explains on the calibration samples, before any training. It includes the errors of earlier layers.";
  private static final String NO_FIT_NOTE =
      "No layer was fitted in this run, so the fit column is empty.";

  private ConversionTables() {}

  static Html layers(Conversion conversion) {
    Html table =
        Markup.table("Layer", "Result", "Fit, R²", "Terms", "Weights", "Mul before", "Mul after");
    conversion.layers().forEach(layer -> table.add(row(layer)));
    boolean fitted = conversion.layers().stream().anyMatch(layer -> layer.fit().isPresent());
    return Markup.section("layers", "Layers", fitted ? FIT_NOTE : NO_FIT_NOTE)
        .add(element("div").styled("scroll").add(table));
  }

  static Html outputs(Conversion conversion) {
    Html table = Markup.table("Output", "Relative error", "Correlation");
    for (Conversion.OutputMatch match : conversion.outputs()) {
      table.add(
          element("tr")
              .add(
                  element("td", match.name()),
                  element("td", Figures.percent(match.relativeError(), 1)),
                  element("td", Figures.fixed(match.correlation(), 3))));
    }
    return Markup.section(
            "outputs",
            "Outputs",
            "No accuracy could be measured, so each output is compared with the CNN's, with each channel on its own scale.")
        .add(element("div").styled("scroll").add(table));
  }

  private static Html row(Conversion.Layer layer) {
    String colour = layer.converted() ? "after" : "before";
    Html fit = element("td").styled("fit");
    layer.fit().ifPresent(r2 -> fit.text(Figures.fixed(r2, 3)).add(Markup.meter(r2, colour)));
    String result =
        layer.reason().map(reason -> "kept: " + FlagNames.translate(reason)).orElse("adder");
    return element("tr")
        .add(
            element("td", layer.name()),
            element("td", result).styled(layer.converted() ? "adder" : "kept"),
            fit,
            element("td", layer.converted() ? Figures.count(layer.terms()) : ""),
            element("td", layer.shape()),
            element("td", Figures.count(layer.before().multiplications())),
            element("td", Figures.count(layer.after().multiplications())));
  }
}
