cmake_minimum_required(VERSION 3.20)

# Distributions are named in alphabetical order.
if(NOT "$ENV{ROS_DISTRO}" STREQUAL "" AND "$ENV{ROS_DISTRO}" STRLESS "jazzy")
  message(FATAL_ERROR
    "ROS 2 $ENV{ROS_DISTRO} is not supported: palletizer_ros needs Jazzy or later. "
    "The library and the palletize command need no ROS; install those with pip.")
endif()

project(palletizer_ros)

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(std_msgs REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

rosidl_generate_interfaces(${PROJECT_NAME}
  msg/Alarm.msg
  msg/ArmState.msg
  msg/Box.msg
  msg/CellState.msg
  msg/OrderState.msg
  msg/PalletState.msg
  msg/PalletSummary.msg
  msg/Placement.msg
  msg/Rejection.msg
  srv/AddBoxes.srv
  srv/ChangePallet.srv
  srv/CloseOrder.srv
  srv/ConfirmPlacement.srv
  srv/FinishPallet.srv
  srv/GetPallet.srv
  srv/ListPallets.srv
  srv/LocateBox.srv
  srv/OpenOrder.srv
  srv/PlaceBox.srv
  srv/RemoveBox.srv
  srv/SetStation.srv
  action/PickAndPlace.action
  action/PlanOrder.action
  DEPENDENCIES builtin_interfaces geometry_msgs std_msgs
)
# The wheels' generator would export numpy's headers, which CMake refuses from a venv in the checkout.
set_property(TARGET ${PROJECT_NAME}__rosidl_generator_py PROPERTY INTERFACE_INCLUDE_DIRECTORIES "")

# Each generated source spends its time on the same headers, so they are compiled together. That
# rests on their names not clashing, which is known for Jazzy.
if("$ENV{ROS_DISTRO}" MATCHES "^(jazzy)?$")
  foreach(library typesupport_c typesupport_cpp typesupport_fastrtps_c typesupport_fastrtps_cpp generator_py)
    if(TARGET ${PROJECT_NAME}__rosidl_${library})
      set_target_properties(${PROJECT_NAME}__rosidl_${library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
      target_compile_options(${PROJECT_NAME}__rosidl_${library} PRIVATE -Wno-redundant-decls)
    endif()
  endforeach()
  target_precompile_headers(${PROJECT_NAME}__rosidl_typesupport_introspection_cpp
    PRIVATE <algorithm> <array> <memory> <stdexcept> <string> <vector>
  )
endif()

# A state holds hundreds of placements, and these two convert it. colcon sets no build type.
foreach(library typesupport_fastrtps_c generator_py)
  if(NOT CMAKE_BUILD_TYPE AND TARGET ${PROJECT_NAME}__rosidl_${library})
    target_compile_options(${PROJECT_NAME}__rosidl_${library} PRIVATE -O1)
  endif()
endforeach()

# The generated interfaces are installed as a Python package of our name, and ours is merged into
# it. Both carry the same __init__.py, so it does not matter which is installed last.
set(python_package ${PYTHON_INSTALL_DIR}/${PROJECT_NAME})
configure_file(${PROJECT_NAME}/__init__.py rosidl_generator_py/${PROJECT_NAME}/__init__.py COPYONLY)
install(DIRECTORY ${PROJECT_NAME}/ DESTINATION ${python_package}
  PATTERN "__pycache__" EXCLUDE
  PATTERN "*.so" EXCLUDE
)

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS kernel/*.cpp)
pybind11_add_module(_kernel NO_EXTRAS ${kernel_sources})
target_compile_features(_kernel PRIVATE cxx_std_17)
# Optimised in every build type. Without fused multiply-adds, every machine makes the same plan.
target_compile_options(_kernel PRIVATE -O3 -ffp-contract=off)
target_link_libraries(_kernel PRIVATE Threads::Threads)
install(TARGETS _kernel DESTINATION ${python_package}/planning)

# lib/ is where `ros2 run` and launch files look; bin/ is on the PATH.
foreach(destination lib/${PROJECT_NAME} bin)
  install(DIRECTORY scripts/nodes/ DESTINATION ${destination} USE_SOURCE_PERMISSIONS)
  install(PROGRAMS scripts/palletize DESTINATION ${destination})
endforeach()

install(DIRECTORY config examples launch urdf worlds DESTINATION share/${PROJECT_NAME} OPTIONAL
  PATTERN "__pycache__" EXCLUDE
)

# The tests of `make test`, a folder at a time. They import the installed package, so they must not
# run from the source folder, which would hide it.
if(BUILD_TESTING)
  find_package(ament_cmake_pytest REQUIRED)
  file(GLOB test_folders RELATIVE ${PROJECT_SOURCE_DIR}/test CONFIGURE_DEPENDS test/*)
  list(FILTER test_folders EXCLUDE REGEX "^(moveit|gazebo|universal_robots|__pycache__)$|\\.")
  foreach(folder ${test_folders})
    ament_add_pytest_test(${folder} test/${folder}
      WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
      TIMEOUT 1800
    )
  endforeach()
endif()

ament_export_dependencies(rosidl_default_runtime)
ament_package()
