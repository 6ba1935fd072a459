# A project of its own, that uses an installed Caravan.
cmake_minimum_required(VERSION 3.25)
project(CaravanExamples LANGUAGES C CXX)

find_package(Caravan 0.1 REQUIRED)

add_executable(embed embed.c)
target_link_libraries(embed PRIVATE Caravan::device_core)

add_executable(spread_sample spread_sample.cc)
target_link_libraries(spread_sample PRIVATE Caravan::designs)
