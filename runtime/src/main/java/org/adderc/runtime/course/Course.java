package org.adderc.runtime.course;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.adderc.convert.Advice;
import org.adderc.convert.Fitter;
import org.adderc.convert.GraphCalibration;
import org.adderc.convert.Judge;
import org.adderc.convert.Verdict;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.ir.backend.Backend;
import org.adderc.passes.convert.LayerSelection.Choice;

/** The way from a model as it came to one that is ready to be written: one list of stages. */
public final class Course {
  /** In the order in which they run. */
  private enum Stage {
    /** Comes first, so that wrong preprocessing shows before the long work. */
    SCORE_ORIGINAL,
    /**
     * Chooses the terms, and finds adder layers that stand for a CNN's: on grids, given a width.
     */
    FIT,
    /** Puts a float AdderNet's layers on grids, with which any training then goes on. */
    QUANTIZE_FIRST,
    TRAIN,
    /** The same for weights that did not work at p = 1 before they were trained. */
    QUANTIZE_LAST,
    /** Stores the preprocessing and the class names in the model. */
    STAMP,
    /** Measures the result against the original, and warns if it is poor. */
    JUDGE
  }

  private final Brief brief;
  private final Judge judge;
  private final Monitor monitor;

  private Course(Brief brief, Supplier<Backend> backends, Monitor monitor) {
    this.brief = brief;
    this.judge =
        new Judge(brief.original(), brief.calibration(), brief.purpose(), backends, monitor);
    this.monitor = monitor;
  }

  /**
   * Runs the stages that a brief calls for.
   *
   * @param backends open the device that measures the models. Fits run on the CPU.
   */
  public static Draft run(Brief brief, Supplier<Backend> backends, Monitor monitor) {
    Course course = new Course(brief, backends, monitor);
    Draft draft = Draft.of(brief);
    for (Stage stage : Stage.values()) {
      if (course.needs(stage)) {
        draft = course.run(stage, draft);
      }
    }
    return draft;
  }

  private boolean needs(Stage stage) {
    return switch (stage) {
      case SCORE_ORIGINAL -> brief.converts() || brief.keepsWeights();
      case FIT -> brief.fits();
      case QUANTIZE_FIRST -> brief.quantizes() && brief.startsAsAdderNet() && !brief.fits();
      case TRAIN -> brief.tuition().isPresent();
      case QUANTIZE_LAST -> brief.quantizes() && !brief.startsAsAdderNet();
      case STAMP, JUDGE -> true;
    };
  }

  private Draft run(Stage stage, Draft draft) {
    return switch (stage) {
      case SCORE_ORIGINAL -> scoreOriginal(draft);
      case FIT -> fit(draft);
      case QUANTIZE_FIRST, QUANTIZE_LAST -> quantize(draft);
      case TRAIN -> train(draft);
      case STAMP -> stamp(draft);
      case JUDGE -> judge(draft);
    };
  }

  private Draft scoreOriginal(Draft draft) {
    Optional<Score> score = judge.scoreOriginal();
    if (brief.keepsWeights()) {
      score.ifPresent(found -> Evaluator.warnIfNearChance(found, monitor));
    }
    return draft.with(new Verdict(score, Optional.empty(), List.of()));
  }

  private Draft fit(Draft draft) {
    Fitter fitter =
        new Fitter(draft.graph(), brief.choices(), brief.calibration(), brief.request(), monitor);
    Optional<Map<String, Integer>> resumed =
        brief
            .tuition()
            .flatMap(tuition -> tuition.resumedTerms(brief.choices(), brief.calibration()));
    return draft.with(resumed.map(fitter::fitWith).orElseGet(fitter::fit));
  }

  private Draft quantize(Draft draft) {
    return draft.with(
        GraphCalibration.run(draft.graph(), brief.calibration(), brief.request(), monitor));
  }

  private Draft train(Draft draft) {
    List<Choice> toConvert = brief.fits() ? List.of() : brief.choices();
    return draft.with(brief.tuition().orElseThrow().train(draft.graph(), toConvert, monitor));
  }

  private Draft stamp(Draft draft) {
    return draft.with(new Stamp(brief, monitor).on(draft.graph()));
  }

  private Draft judge(Draft draft) {
    Verdict verdict = judge.measure(draft.graph(), draft.verdict().scoreBefore());
    // A model that has learnt other classes is meant to differ from its original.
    if (!brief.calibration().labelling().isNew()) {
      Advice.Leeway leeway = new Advice.Leeway(brief.fits(), brief.isTrainable());
      Advice.give(verdict, brief.purpose(), brief.request(), leeway, monitor);
    }
    return draft.with(verdict);
  }
}
