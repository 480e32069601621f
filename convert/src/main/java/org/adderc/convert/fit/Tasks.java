package org.adderc.convert.fit;

/** Runs independent tasks, in any order, and returns when all are done. */
public interface Tasks {
  /** Runs every task on the calling thread. */
  Tasks SERIAL =
      new Tasks() {
        @Override
        public int workers() {
          return 1;
        }

        @Override
        public void forEach(int count, Task task) {
          for (int index = 0; index < count; index++) {
            task.run(0, index);
          }
        }
      };

  /** One piece of work. Tasks that run at the same time have different worker numbers. */
  @FunctionalInterface
  interface Task {
    void run(int worker, int index);
  }

  int workers();

  void forEach(int count, Task task);
}
