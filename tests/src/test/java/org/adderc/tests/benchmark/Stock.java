package org.adderc.tests.benchmark;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adderc.ir.testing.OutsideData;

/** The networks of the outside data that can be timed by name. */
public enum Stock {
  RESNET20("ResNet-20", "models/resnet20_cifar10.onnx", 32),
  /** Its AdderNet is the one that the paper's authors trained, with two more layers. */
  RESNET20_ADDERNET("ResNet-20, the paper's", "models/resnet20_cifar10.onnx", 32),
  RESNET32("ResNet-32", "models/resnet32_cifar10.onnx", 32),
  RESNET32_CIFAR100("ResNet-32, CIFAR-100", "models/resnet32_cifar100.onnx", 32),
  RESNET18("ResNet-18", "models/resnet18_imagenet.onnx", 224),
  MOBILENETV2("MobileNetV2", "models/mobilenetv2_imagenet.onnx", 224),
  YOLOX_NANO("YOLOX-nano", "models/yolox_nano.onnx", 416),
  RESNET50("ResNet-50", "light/light_resnet50.onnx", 224),
  VGG19("VGG-19", "light/light_vgg19.onnx", 224),
  SQUEEZENET("SqueezeNet", "light/light_squeezenet.onnx", 224),
  ALEXNET("AlexNet", "light/light_bvlc_alexnet.onnx", 224),
  DENSENET121("DenseNet-121", "light/light_densenet121.onnx", 224),
  INCEPTION_V1("Inception v1", "light/light_inception_v1.onnx", 224),
  INCEPTION_V2("Inception v2", "light/light_inception_v2.onnx", 224),
  SHUFFLENET("ShuffleNet", "light/light_shufflenet.onnx", 224),
  ZFNET512("ZFNet-512", "light/light_zfnet512.onnx", 224);

  private static final String TRAINED_ADDERNET = "models/resnet20_addernet.onnx";

  private final String title;
  private final String source;
  private final int side;

  Stock(String title, String source, int side) {
    this.title = title;
    this.source = source;
    this.side = side;
  }

  Network network() {
    return new Network(
        toString(),
        title,
        OutsideData.file(source),
        source.startsWith("light/"),
        this == RESNET20_ADDERNET
            ? Optional.of(OutsideData.file(TRAINED_ADDERNET))
            : Optional.empty(),
        List.of(1, 3, side, side));
  }

  /** Its name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
