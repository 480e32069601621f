package org.adderc.cli.report;

import static org.adderc.cli.report.Html.element;

import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.adderc.console.output.Figures;

/** The headline figures, each as a pair of bars. */
record Summary(Side before, Side after) {
  /** "−98.4%" or "+12.0%". */
  static String change(double from, double to) {
    return from > 0 ? signed(100 * (to / from - 1), 1) + "%" : "";
  }

  private static String signed(double value, int decimals) {
    return (value < 0 ? "−" : "+") + Figures.fixed(Math.abs(value), decimals);
  }

  Html cards(int evaluatedSamples, String timedOn) {
    Html cards = element("div").styled("cards").set("id", "summary");
    if (after.accuracy().isPresent()) {
      cards.add(accuracy(after.accuracy().getAsDouble(), evaluatedSamples));
    }
    DoubleFunction<String> count = value -> Figures.count(Math.round(value));
    return cards.add(
        card(
            "Multiplications",
            (double) before.operations().multiplications(),
            (double) after.operations().multiplications(),
            count,
            "For one sample, with kept layers and scales."),
        card(
            "Additions",
            (double) before.operations().additions(),
            (double) after.operations().additions(),
            count,
            "For one sample. A subtraction counts as one." + termsNote()),
        card(
            "Size",
            (double) before.bytes(),
            (double) after.bytes(),
            bytes -> Figures.significant(bytes / 1e6) + " MB",
            "Of the file, with any external data. Each term has weights of its own."),
        card(
            "Time",
            before.millis(),
            after.millis(),
            millis -> Figures.significant(millis) + " ms",
            timedOn));
  }

  private String termsNote() {
    return after.terms() == 0
        ? ""
        : " Terms in an adder layer: %s, the mean by work."
            .formatted(Figures.fixed(after.terms(), 2));
  }

  private Html accuracy(double now, int samples) {
    OptionalDouble was = before.accuracy();
    String headline =
        was.isPresent() ? signed(100 * (now - was.getAsDouble()), 2) + " points" : percent(now);
    Html card = heading("Accuracy", headline);
    was.ifPresent(top1 -> card.add(bar(before, "before", percent(top1), top1)));
    return card.add(
        bar(after, "after", percent(now), now),
        note("Top-1, on " + Figures.count(samples, "sample") + "."));
  }

  private Html card(
      String title, double was, double now, DoubleFunction<String> text, String note) {
    double largest = Math.max(Double.MIN_NORMAL, Math.max(was, now));
    return heading(title, change(was, now))
        .add(
            bar(before, "before", text.apply(was), was / largest),
            bar(after, "after", text.apply(now), now / largest),
            note(note));
  }

  private static Html heading(String title, String headline) {
    return element("div").styled("card").add(element("h3", title), element("strong", headline));
  }

  private static Html bar(Side side, String cssClass, String value, double share) {
    return element("div")
        .styled("pair")
        .add(element("span", side.label()), element("b", value), Markup.meter(share, cssClass));
  }

  private static Html note(String text) {
    return element("p", text).styled("note");
  }

  private static String percent(double fraction) {
    return Figures.percent(fraction, 2);
  }
}
