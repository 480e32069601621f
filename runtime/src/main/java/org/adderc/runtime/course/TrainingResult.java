package org.adderc.runtime.course;

import java.util.Optional;
import org.adderc.convert.ConversionResult;
import org.adderc.engine.Score;
import org.adderc.ir.graph.Graph;

/**
 * A trained model, ready to be written, and what is known about it.
 *
 * @param samples how many the data has to learn from
 * @param scoreBefore of the model as it came, unless its weights were thrown away
 * @param conversion present if the model came as a CNN and was converted
 */
public record TrainingResult(
    Graph graph,
    int epochs,
    long samples,
    Optional<Score> scoreBefore,
    Optional<Score> scoreAfter,
    Optional<ConversionResult> conversion) {}
