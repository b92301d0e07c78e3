"""The evidence that the suite is sharp and fair: its checks, put to engines that are wrong and right."""
