import { useEffect, useState, type RefObject } from 'react';
import { useTheme } from '../../frame/theme';
import type { Viewer, ViewState } from '../viewer';
import { layOut, type Frame } from './frame';
import { paint, paletteOf } from './paint';

/** All of a frame that React draws. While it stays the same, only the canvas is touched. */
function outline({ size, left, panes, timeTicks, valueTicks, scene }: Frame): string {
  const headings = panes.map(({ id, top, series }) => [id, top, series.length]);
  return JSON.stringify([size, left, headings, timeTicks, valueTicks, scene.following || scene.range]);
}

/** Keeps the canvas painted, and gives the frame for what lies around it. */
export function useFrames(viewer: Viewer, canvasRef: RefObject<HTMLCanvasElement | null>): Frame | undefined {
  const [shown, setShown] = useState<Frame>();
  const theme = useTheme();
  useEffect(() => {
    const canvas = canvasRef.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context) return;
    const palette = paletteOf(canvas);
    let box = { width: 0, height: 0 };
    let last: { frame: Frame; state: ViewState; version: number; outline: string } | undefined;

    const redraw = (): void => {
      request = requestAnimationFrame(redraw);
      const { state, samples } = viewer;
      const size = { ...box, ratio: devicePixelRatio };
      const [width, height] = [Math.round(box.width * size.ratio), Math.round(box.height * size.ratio)];
      const resized = canvas.width !== width || canvas.height !== height;
      const moved = last && viewer.range().to - last.frame.scene.range.to >= state.span / width;
      const unchanged = last?.state === state && last.version === samples.version && !moved && !resized;
      if (unchanged || box.width === 0) return;

      const sameSeries = last?.state.series === state.series;
      const frame = layOut(viewer.scene(), size, sameSeries ? last?.frame : undefined);
      if (resized) Object.assign(canvas, { width, height });
      context.clearRect(0, 0, width, height);
      paint(context, frame, palette);
      const next = { frame, state, version: samples.version, outline: outline(frame) };
      if (next.outline !== last?.outline || !sameSeries) setShown(frame);
      last = next;
    };
    let request = requestAnimationFrame(redraw);
    const observer = new ResizeObserver(
      () => (box = { width: canvas.clientWidth, height: canvas.clientHeight }),
    );
    observer.observe(canvas);
    return () => {
      cancelAnimationFrame(request);
      observer.disconnect();
    };
  }, [viewer, canvasRef, theme]);
  return shown;
}
