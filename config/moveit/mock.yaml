# On top of controllers.yaml. Mock hardware follows exactly at any rate, and each update costs CPU.
/**/controller_manager:
  ros__parameters:
    update_rate: 40  # Hz
