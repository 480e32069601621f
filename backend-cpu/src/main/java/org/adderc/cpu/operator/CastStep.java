package org.adderc.cpu.operator;

import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Scratch;
import org.adderc.cpu.step.Step;
import org.adderc.ir.type.Elements;

/**
 * A Cast, with a loop for each kind of array. A unit is one row's worth of elements.
 *
 * @param input where a float32 value starts in the arena, or else its slot
 * @param output the same for the result
 */
public record CastStep(ElementType from, int input, ElementType to, int output, int size)
    implements Step {

  /** To or from float32, or from a wide integer to any integer. Others go through float32. */
  public static boolean supports(ElementType from, ElementType to) {
    if (from == ElementType.FLOAT32 || to == ElementType.FLOAT32) {
      return from != to;
    }
    return WideSumStep.supports(from) && !to.isFloatingPoint();
  }

  @Override
  public int units() {
    return Math.ceilDiv(size, Scratch.ROW);
  }

  @Override
  public long cycles() {
    return 2L * size;
  }

  @Override
  public void run(Frame frame, Scratch scratch, int first, int last) {
    int start = first * Scratch.ROW;
    int end = (int) Math.min(size, (long) last * Scratch.ROW);
    if (to == ElementType.FLOAT32) {
      toFloats(frame.tensor(input), frame.arena(), start, end);
    } else if (from == ElementType.FLOAT32) {
      fromFloats(frame.arena(), frame.tensor(output), start, end);
    } else {
      long[] source = frame.tensor(input).longs();
      Tensor target = frame.tensor(output);
      for (int index = start; index < end; index++) {
        Elements.setLong(target, index, source[index]);
      }
    }
  }

  private void toFloats(Tensor source, float[] arena, int start, int end) {
    switch (from) {
      case FLOAT32, FLOAT16 ->
          System.arraycopy(source.floats(), start, arena, output + start, end - start);
      case FLOAT64 -> {
        double[] doubles = source.doubles();
        for (int index = start; index < end; index++) {
          arena[output + index] = (float) doubles[index];
        }
      }
      case INT8, UINT8, BOOL -> {
        byte[] bytes = source.bytes();
        int mask = from == ElementType.UINT8 ? 0xFF : -1;
        for (int index = start; index < end; index++) {
          arena[output + index] = (float) (bytes[index] & mask);
        }
      }
      case INT16, UINT16, INT32, INT64 -> {
        long[] longs = source.longs();
        for (int index = start; index < end; index++) {
          arena[output + index] = (float) longs[index];
        }
      }
    }
  }

  private void fromFloats(float[] arena, Tensor target, int start, int end) {
    switch (to) {
      case FLOAT16 -> {
        float[] halves = target.floats();
        for (int index = start; index < end; index++) {
          halves[index] = Float.float16ToFloat(Float.floatToFloat16(arena[input + index]));
        }
      }
      case INT8, UINT8 -> {
        byte[] bytes = target.bytes();
        for (int index = start; index < end; index++) {
          bytes[index] = (byte) (long) arena[input + index];
        }
      }
      case INT32, INT64 -> {
        long[] longs = target.longs();
        int unusedBits = to == ElementType.INT32 ? Integer.SIZE : 0;
        for (int index = start; index < end; index++) {
          longs[index] = ((long) arena[input + index] << unusedBits) >> unusedBits;
        }
      }
      case FLOAT32, FLOAT64, BOOL, INT16, UINT16 -> {
        for (int index = start; index < end; index++) {
          Elements.setDouble(target, index, arena[input + index]);
        }
      }
    }
  }
}
