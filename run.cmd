@echo off
rem Sets up .venv if needed, then runs mkcs with the arguments given.
setlocal
set "starter=python"
where py >nul 2>nul && set "starter=py -3"
if defined PYTHON set starter="%PYTHON%"
%starter% "%~dp0scripts\install.py" || exit /b 1
"%~dp0.venv\Scripts\python.exe" -P -m mkcs_app %*
