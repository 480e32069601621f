package org.adderc.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.adderc.cli.report.Html.element;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.adderc.console.output.FlagNames;
import org.adderc.engine.Devices;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.io.AtomicFile;

/** Puts the page together. */
public final class ReportPage {
  private ReportPage() {}

  public static void write(Path file, Subject subject, Setup setup) {
    String name = String.valueOf(setup.source().getFileName());
    Html body;
    try (Backend backend = Devices.open(setup.device(), setup.threads())) {
      body = element("body").add(main(name, subject, new Comparison(subject, setup, backend)));
    }
    String page = document(element("title", name + " · adderc report"), style(), body);
    AtomicFile.write(file, out -> out.write(page.getBytes(UTF_8)));
  }

  private static Html main(String name, Subject subject, Comparison models) {
    Side before = models.before();
    Side after = models.after();
    Html main = element("main").add(header(name, subject));
    main.add(new Summary(before, after).cards(subject.evaluatedSamples(), models.timedOn()));
    if (!subject.warnings().isEmpty()) {
      main.add(warnings(FlagNames.translate(subject.warnings())));
    }
    if (after.accuracy().isEmpty()) {
      subject.conversion().map(ConversionTables::outputs).ifPresent(main::add);
    }
    subject.conversion().map(ConversionTables::layers).ifPresent(main::add);
    if (!subject.curve().isEmpty()) {
      CurvePictures curves = new CurvePictures(subject.curve(), subject.epochs());
      main.add(curves.section(models.endsWithAdderLayers()));
    }
    models.features().ifPresent(main::add);
    WeightPictures weights = new WeightPictures(before, after);
    weights.filters().ifPresent(main::add);
    weights.histograms().ifPresent(main::add);
    return main.add(Energy.section(before, after));
  }

  private static Html header(String name, Subject subject) {
    return element("header")
        .add(
            element("p", "adderc report").styled("brand"),
            element("h1", name),
            element("p", subject.story()));
  }

  private static Html warnings(List<String> warnings) {
    Html list = element("ul").set("id", "warnings");
    warnings.forEach(warning -> list.add(element("li", "Warning: " + warning)));
    return list;
  }

  private static String style() {
    try (InputStream in = ReportPage.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The policy lets the browser load and run nothing, whatever a model's names hold. */
  private static String document(Html title, String style, Html body) {
    return """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      %s
      <style>
      %s</style>
      </head>
      %s
      </html>
      """
        .formatted(title, style, body);
  }
}
