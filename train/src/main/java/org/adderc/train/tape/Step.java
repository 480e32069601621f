package org.adderc.train.tape;

import java.util.List;

/** An operator on a batch. Forward it overwrites its output; backward it adds to its inputs. */
public interface Step {
  List<Buffer> inputs();

  Buffer output();

  void planForward(Schedule schedule);

  /** Asked only if the output needs a gradient. */
  void planBackward(Schedule schedule);
}
