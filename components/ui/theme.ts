import { createTheme } from '@mantine/core';

const dialog = {
  defaultProps: { closeButtonProps: { 'aria-label': 'Close' } },
  styles: { title: { fontSize: 'var(--mantine-font-size-lg)', fontWeight: 600 } },
};

export const theme = createTheme({
  primaryColor: 'indigo',
  // White text needs this shade, in the dark too.
  primaryShade: 7,
  respectReducedMotion: true,
  defaultRadius: 'md',
  fontFamily: 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif',
  fontFamilyMonospace: 'ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace',
  fontSizes: { xs: '0.75rem', sm: '0.8125rem', md: '0.875rem', lg: '1rem', xl: '1.25rem' },
  headings: {
    fontWeight: '600',
    sizes: { h1: { fontSize: '1.375rem' }, h2: { fontSize: '0.9375rem' }, h3: { fontSize: '0.8125rem' } },
  },
  components: {
    Badge: { defaultProps: { tt: 'none', fw: 600 } },
    Modal: dialog,
    Drawer: dialog,
    // So that the arrow keys can scroll a table that has no link in it.
    TableScrollContainer: { defaultProps: { tabIndex: 0 } },
  },
  colors: {
    dark: [
      '#e4e7ee',
      '#c3c8d4',
      '#9aa2b3',
      '#6f7789',
      '#333947',
      '#282d39',
      '#1f232d',
      '#171a22',
      '#101218',
      '#0b0d11',
    ],
  },
});

/** Chart colours. Red and amber are kept for trouble. The values are in globals.css. */
export const seriesColors = [1, 2, 3, 4, 5, 6].map((step) => `var(--series-${step})`);
