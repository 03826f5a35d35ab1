"""Line files and timetables."""
