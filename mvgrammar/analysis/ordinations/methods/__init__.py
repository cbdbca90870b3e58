"""One file for each public function, and the checks that only it needs."""
